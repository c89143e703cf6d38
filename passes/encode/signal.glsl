// The curves of the output signals, on light whose 1.0 is SDR white.
#include "../../src/gpu/transfer.glsl"
#include "../display.glsl"

choice CURVE of Curve in "curves.ts";

// From SDR white to the curve's own 1.0.
uniform float curveScale;
uniform float curveExponent;

// ITU-R BT.2100, as nitsToHlg in src/color/transfer.ts.
vec3 linearToHlg(vec3 display, float exponent) {
  float gain = pow(max(dot(display, vec3(0.2627, 0.678, 0.0593)), 1e-12), exponent);
  vec3 e = max(display, vec3(0.0)) * min(gain, 1.0 / max(largest(display), 1e-12));
  return piecewise(e, 0.08333333, sqrt(3.0 * e), 0.17883277 * log(max(12.0 * e - 0.28466892, vec3(0.5))) + 0.55991073);
}

vec3 applyCurve(vec3 c) {
  vec3 signal = c;
  if (CURVE == CURVE_SRGB) {
    signal = linearToSrgb(c);
  } else if (CURVE == CURVE_REC709) {
    signal = linearToRec709(c);
  } else if (CURVE == CURVE_POWER) {
    signal = power(c, curveExponent);
  } else if (CURVE == CURVE_PQ) {
    signal = linearToPq(min(c * curveScale, vec3(1.0)));
  } else if (CURVE == CURVE_HLG) {
    signal = linearToHlg(c * curveScale, curveExponent);
  }
  return signal;
}
