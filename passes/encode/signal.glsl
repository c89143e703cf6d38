// The curves of the output signals, on light whose 1.0 is SDR white.
#include "../../src/gpu/transfer.glsl"

// A number from CURVES in encode.ts.
option int CURVE;

// A scale on the light, and an exponent.
uniform vec2 curveTerms;

// ITU-R BT.2100, as nitsToHlg in src/color/transfer.ts.
vec3 linearToHlg(vec3 display, float exponent) {
  float gain = pow(max(dot(display, vec3(0.2627, 0.678, 0.0593)), 1e-12), exponent);
  vec3 e = max(display, vec3(0.0)) * min(gain, 1.0 / max(largest(display), 1e-12));
  return piecewise(e, 0.08333333, sqrt(3.0 * e), 0.17883277 * log(max(12.0 * e - 0.28466892, vec3(0.5))) + 0.55991073);
}

vec3 toSignal(vec3 c) {
  vec3 signal = c;
  if (CURVE == 0) {
    signal = linearToSrgb(c);
  } else if (CURVE == 1) {
    signal = linearToRec709(c);
  } else if (CURVE == 2) {
    signal = power(c, curveTerms.y);
  } else if (CURVE == 3) {
    signal = linearToPq(min(c * curveTerms.x, vec3(1.0)));
  } else if (CURVE == 4) {
    signal = linearToHlg(c * curveTerms.x, curveTerms.y);
  }
  return signal;
}

// An SDR output reads UI codes through its own curve, so that they come out as they went in.
vec3 fromSdrCodes(vec3 codes) {
  return CURVE == 1 ? rec709ToLinear(codes) : (CURVE == 2 ? power(codes, 1.0 / curveTerms.y) : srgbToLinear(codes));
}
