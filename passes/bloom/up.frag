// Adds a level to the sum of the coarser ones. Both go through a cubic B-spline, which is close to a
// Gaussian, so the glow is round and hides the grid. Four taps each: Sigg and Hadwiger,
// "Fast Third-Order Texture Filtering".
#include "corners.glsl"

// The coarsest level is so small that it is worked out here, which saves a draw.
option bool COARSEST;

uniform sampler2D level;
uniform sampler2D coarser;
uniform vec2 coarserSize;
uniform float levelWeight;
uniform float coarserWeight;

vec4 sampleSpline(sampler2D surface, vec2 at, vec2 size) {
  vec2 base = floor(at - 0.5);
  vec2 t = at - 0.5 - base;
  vec2 s = 1.0 - t;
  vec2 second = (3.0 * t - 6.0) * t * t + 4.0;
  vec2 lower = s * s * s + second;
  vec2 upper = 6.0 - lower;
  return sampleCorners(surface, (base - 0.5 + second / lower) / size, (base + 1.5 + t * t * t / upper) / size, upper / 6.0);
}

vec2 splineWeights(vec2 offset) {
  vec2 outer = max(2.0 - abs(offset), vec2(0.0));
  vec2 inner = max(outer - 1.0, vec2(0.0));
  return (outer * outer * outer - 4.0 * inner * inner * inner) / 6.0;
}

// Four by four texels, each of four taps as in down.frag. One flat loop compiles fastest.
vec4 sampleCoarsest(vec2 at) {
  vec4 sum = vec4(0.0);
  for (int i = 0; i < 64; i++) {
    vec2 texel = floor(at - 0.5) + vec2(float((i >> 2) & 3), float(i >> 4)) - 0.5;
    vec2 weights = splineWeights(texel - at);
    vec2 tap = 2.0 * clamp(texel, vec2(0.5), ceil(0.5 * targetSize) - 0.5) + vec2(float(i & 1) * 1.5, float(i & 2) * 0.75) - 0.75;
    sum += sampleSurface(level, tap / targetSize) * (0.25 * weights.x * weights.y);
  }
  return sum;
}

vec4 shade(vec2 uv) {
  // At a texel's centre the spline is the filter 1 4 1.
  vec2 third = 1.0 / (3.0 * targetSize);
  vec4 own = sampleCorners(level, uv - third, uv + third, vec2(0.5));
  vec2 at = 0.5 * uv * targetSize;
  vec4 sum = levelWeight * own + coarserWeight * (COARSEST ? sampleCoarsest(at) : sampleSpline(coarser, at, coarserSize));
  // The largest value that R11G11B10 holds is a little over this.
  return min(sum, vec4(60000.0));
}
