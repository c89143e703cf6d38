// sRGB codes interpolate badly between the darkest nodes of the LUT, whose index is a root of the light. So under the
// curve's knee the LUT stores that root, scaled to join the codes above the knee with the same slope.
#include "../../src/gpu/transfer.glsl"

// The knee is at a light of 0.0031308 and a code of 0.04045. With toe = 0.004, as in src/color/lut-index.ts, its root is
// sqrt(light + toe²) - toe, and the slope of the code against the root is 12.92 × 2 × (root + toe).
const float KNEE_CODE = 0.04045;
const float ROOT_SLOPE = 1.449529;
// How far under the knee black is stored: slope × root.
const float TOE_SPAN = 0.075515;
// The code lies above what is stored by the square of this times the distance under the knee: sqrt(12.92) / slope.
const float TOE_BEND = 2.479731;

// `size` is the light without its sign, and `root` the soft root of that.
vec3 storeCodes(vec3 signs, vec3 size, vec3 root) {
  float black = KNEE_CODE - TOE_SPAN;
  return black + signs * piecewise(size, 0.0031308, root * ROOT_SLOPE, linearToSrgb(size) - black);
}

vec3 readCodes(vec3 stored) {
  vec3 bend = min(clamp(TOE_BEND * KNEE_CODE - TOE_BEND * stored, 0.0, 1.0), TOE_BEND * TOE_SPAN);
  return stored + bend * bend;
}
