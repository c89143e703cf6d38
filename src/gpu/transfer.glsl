// The GPU side of src/color/transfer.ts. PQ's 1.0 is 10000 nits.

// The baked LUT holds GT7's light under the inverse of this power.
const float GT7_TOE_POWER = 1.28;

// This is what a GPU makes of `pow`, and a software GPU compiles it in less time.
vec3 power(vec3 x, float exponent) {
  return exp2(log2(max(x, vec3(1e-20))) * exponent);
}

vec3 linearToPq(vec3 x) {
  vec3 y = power(x, 0.1593017578125);
  return power((0.8359375 + 18.8515625 * y) / (1.0 + 18.6875 * y), 78.84375);
}

vec3 pqToLinear(vec3 signal) {
  vec3 e = power(min(signal, vec3(1.9)), 0.012683313515656);
  return power(max(e - 0.8359375, vec3(1e-9)) / (18.8515625 - 18.6875 * e), 6.2773946360153);
}

// `below` where x is at most the edge, else `above`.
vec3 piecewise(vec3 x, float edge, vec3 below, vec3 above) {
  return mix(above, below, step(x, vec3(edge)));
}

vec3 linearToSrgb(vec3 x) {
  // The straight part lies under the curve up to the knee, and over it beyond.
  return min(12.92 * x, 1.055 * pow(max(x, vec3(0.0031308)), vec3(0.41666667)) - 0.055);
}

vec3 srgbToLinear(vec3 x) {
  return piecewise(x, 0.04045, x / 12.92, power((x + 0.055) / 1.055, 2.4));
}

// Sucker Punch's fit, as in src/color/fast-transfer.ts. Up to 1 it is within about half a code of 255.
vec3 srgbToLinearFast(vec3 x) {
  return ((5.873392 * x + 0.2533932) * x + 0.07841727) * x / (((0.1470415 * x - 1.2869875) * x + 6.3594828) * x + 1.0);
}

vec3 linearToRec709(vec3 x) {
  return piecewise(x, 0.01805397, 4.5 * x, 1.09929683 * power(x, 0.45) - 0.09929683);
}

vec3 rec709ToLinear(vec3 x) {
  return piecewise(x, 0.08124286, x / 4.5, power((x + 0.09929683) / 1.09929683, 2.2222222));
}

float rec709Luminance(vec3 c) {
  return dot(c, vec3(0.212639, 0.715169, 0.072192));
}
