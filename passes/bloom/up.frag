// Adds a level to the sum of the coarser ones. Both go through a cubic B-spline, which is close to a
// Gaussian, so the glow is round and hides the grid.
#include "../filters.glsl"

// The two coarsest levels are so small that they are worked out here from the one before them, which is `level`. That saves three draws.
option bool COARSEST;

uniform sampler2D level;
uniform vec2 levelSize;
uniform sampler2D coarser;
uniform vec2 coarserSize;
uniform float levelWeight;
uniform float coarserWeight;

vec2 splineWeights(vec2 offset) {
  vec2 outer = max(2.0 - abs(offset), vec2(0.0));
  vec2 inner = max(outer - 1.0, vec2(0.0));
  return (outer * outer * outer - 4.0 * inner * inner * inner) / 6.0;
}

// The widths of the splines that blur as much as the draws of those two levels would.
const float OWN_WIDTH = 1.17;
const float COARSER_WIDTH = 2.5;
// The side of the square outside which the wider one is 0.
const int SPLINE_TEXELS = 9;

vec4 sumCoarsest(vec2 at) {
  vec4 own = vec4(0.0);
  vec4 wide = vec4(0.0);
  // One flat loop compiles fastest.
  for (int i = 0; i < SPLINE_TEXELS * SPLINE_TEXELS; i++) {
    float row = floor((float(i) + 0.5) / float(SPLINE_TEXELS));
    vec2 offset = vec2(float(i) - row * float(SPLINE_TEXELS), row) - 0.5 * float(SPLINE_TEXELS - 1);
    vec4 texel = vec4(sampleSurface(level, 2.0 * (at + offset) / levelSize).rgb, 1.0);
    vec2 near = splineWeights(offset / OWN_WIDTH);
    vec2 far = splineWeights(offset / COARSER_WIDTH);
    own += texel * (near.x * near.y);
    wide += texel * (far.x * far.y);
  }
  return own * (levelWeight / own.a) + wide * (coarserWeight / wide.a);
}

vec4 shade(vec2 uv) {
  vec4 sum = vec4(0.0);
  if (COARSEST) {
    sum = sumCoarsest(uv * targetSize);
  } else {
    // At a texel's centre the spline is the filter 1 4 1.
    vec2 third = 1.0 / (3.0 * targetSize);
    sum = levelWeight * sampleCorners(level, uv - third, uv + third, vec2(0.5));
    sum += coarserWeight * sampleSpline(coarser, 0.5 * uv * targetSize, coarserSize);
  }
  // The largest value that R11G11B10 holds is a little over this.
  return min(sum, vec4(60000.0));
}
