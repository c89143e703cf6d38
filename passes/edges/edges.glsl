// Multisampling averages light before the tone mapper, so a quarter of a lamp is still white, and its edge is jagged.
// This finds how much of the pixel the bright side covers, and mixes the two sides as the display will show them.
#include "../pixel.glsl"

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
vec3 excessOf(vec4 own, vec2 texel) {
  float level = largest(own.rgb);
  vec3 darkest = own.rgb;
  float high = level;
  for (int i = 0; i < 4; i++) {
    vec3 neighbour = fetchScene(cornerNeighbour(texel, i)).rgb;
    darkest = largest(neighbour) < largest(darkest) ? neighbour : darkest;
    high = max(high, largest(neighbour));
  }
  float coverage = max((level - largest(darkest)) / (high - largest(darkest) + 1e-6), 1e-6);
  vec3 wanted = mixAsShown(darkest, darkest + max(own.rgb - darkest, vec3(0.0)) / coverage, coverage);
  if (SEE_THROUGH) {
    // Where alpha holds the coverage, the light has only to stay within it.
    wanted = abs(own.a - 0.5) > 0.49 ? wanted : min(own.rgb, vec3(2.0 * brightestShown * coverage));
  }
  float strength = smoothstep(1.0, JAGGED_STEP, high / brightestShown) * (1.0 - smoothstep(MOST_COVERAGE, SHADING, coverage));
  return max(own.rgb - wanted, vec3(0.0)) * strength;
}

Pixel smoothEdge(Pixel current, vec2 uv) {
  // One sample in four is enough for a step of that size to show in the pixel, or in the one beside it.
  float jump = max(expose(vec4(current.contrast)).r * 3.0, 0.5 * largest(current.sharp.rgb));
  if (jump > brightestShown && current.blurred < 1.0) {
    current.color.rgb = max(current.color.rgb - excessOf(current.sharp, texelAt(uv)) * (1.0 - current.blurred), vec3(0.0));
  }
  return current;
}
