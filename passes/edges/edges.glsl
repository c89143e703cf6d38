// Multisampling averages light before the tone mapper, so a quarter of a lamp is still white, and its edge is jagged.
// This finds how much of the pixel the bright side covers, and mixes the two sides as the display will show them.
#include "../pixel.glsl"

// Whether the page shows through the picture, so that alpha smooths an object's outline.
option bool OVER_THE_PAGE;

// The flat background, which is out of the picture by now.
uniform vec3 edgeBackground;
// The display's peak, in exposed light.
uniform float brightestShown;

extend light with smoothEdge;

// The width of a shoulder of the form x / (x + width) that is close to the tone mappers', over the peak.
const float SHOULDER_WIDTH = 0.6;
// A step of more than this many peaks is jagged in full. One under the peak is smooth as it is.
const float JAGGED_STEP = 3.0;
// With eight samples, an edge covers at most seven eighths of a pixel. What is nearer to 1 is shading.
const float MOST_COVERAGE = 0.88;
const float SHADING = 0.97;

// The light that looks like this mix of two.
vec3 mixAsShown(vec3 low, vec3 high, float coverage) {
  float width = SHOULDER_WIDTH * brightestShown;
  return (low + width) * (high + width) / (mix(high, low, coverage) + width) - width;
}

// The light that an edge pixel has too much.
vec3 excessOf(vec4 scene, vec2 texel) {
  vec3 own = scene.rgb + edgeBackground * (1.0 - scene.a);
  // A pixel that is wholly covered holds none of what lies behind its neighbours.
  bool isOutline = abs(scene.a - 0.5) < 0.49;
  vec3 behind = scene.a > 0.5 && !isOutline ? own : edgeBackground;
  float level = largest(own);
  vec3 darkest = own;
  float high = level;
  for (int i = 0; i < 4; i++) {
    vec4 beside = fetchScene(cornerNeighbour(texel, i));
    vec3 neighbour = beside.rgb + behind * (1.0 - beside.a);
    darkest = largest(neighbour) < largest(darkest) ? neighbour : darkest;
    high = max(high, largest(neighbour));
  }
  float coverage = max((level - largest(darkest)) / (high - largest(darkest) + 1e-6), 1e-6);
  vec3 wanted = mixAsShown(darkest, darkest + max(own - darkest, vec3(0.0)) / coverage, coverage);
  if (OVER_THE_PAGE) {
    // The light has only to stay within its alpha.
    wanted = isOutline ? min(own, vec3(2.0 * brightestShown * coverage)) : wanted;
  }
  float strength = smoothstep(1.0, JAGGED_STEP, high / brightestShown) * (1.0 - smoothstep(MOST_COVERAGE, SHADING, coverage));
  return max(own - wanted, vec3(0.0)) * strength;
}

Pixel smoothEdge(Pixel current, vec2 uv) {
  // One sample in four is enough for a step of that size to show in the pixel, or in the one beside it.
  float jump = max(expose(vec4(current.contrast)).r * 3.0, 0.5 * largest(current.sharp.rgb));
  if (jump > brightestShown && current.blurred < 1.0) {
    current.color.rgb = max(current.color.rgb - excessOf(current.sharp, texelAt(uv)) * (1.0 - current.blurred), vec3(0.0));
  }
  return current;
}
