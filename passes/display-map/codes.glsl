// sRGB codes interpolate badly between the darkest nodes of the LUT, whose index is a root of the light. So under the
// curve's knee the LUT stores that root, scaled to join the codes above the knee with the same slope.
#include "../../src/gpu/transfer.glsl"

// With toe = 0.004, as in src/color/lut-index.ts, and the knee at a light of 0.0031308 and a code of 0.04045:
// root = sqrt(knee + toe²) - toe, slope = 12.92 × 2 × (root + toe), and the knee is stored as slope × root.
const float ROOT_SLOPE = 1.449529;
const float STORED_KNEE = 0.075515;
// Under the knee, the code is stored × (stored × 12.92 / slope² + 12.92 × 2 × toe / slope).
const float TOE_SQUARE = 6.149065;
const float TOE_LINE = 0.071306;

vec3 storeCodes(vec3 light, vec3 root) {
  return piecewise(light, 0.0031308, root * ROOT_SLOPE, linearToSrgb(light) + (STORED_KNEE - 0.04045));
}

vec3 readCodes(vec3 stored) {
  vec3 toe = clamp(stored, 0.0, STORED_KNEE);
  return stored + toe * (toe * TOE_SQUARE + (TOE_LINE - 1.0));
}
