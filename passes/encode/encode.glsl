// Dithers the signal, and hands it to the host.
#include "../pixel.glsl"
#include "../resample.glsl"
#include "signal.glsl"

option bool HOST_ENCODES;
// Whether the canvas takes its colours as not premultiplied.
option bool STRAIGHT_OUTPUT;
// Whether the signal ends at 1, and is stored in whole codes.
option bool BOUNDED;

uniform float ditherStep;
uniform mat3 toHost;

extend toSignal with applyCurve;
extend send with ditherAndHandOver;

vec4 ditherAndHandOver(vec4 premultiplied, vec2 uv, float keepsCodes) {
  vec2 spot = RESAMPLE ? floor(uv * targetSize) : texelAt(uv);
  // Jorge Jimenez's interleaved gradient noise. It stays within half a code, so black stays black.
  float noise = fract(52.9829189 * fract(dot(spot, vec2(0.06711056, 0.00583715)))) - 0.5;
  vec3 signal = premultiplied.rgb;
  if (STRAIGHT_OUTPUT && SEE_THROUGH) {
    signal /= premultiplied.a > 0.0 ? premultiplied.a : 1.0;
  }
  if (BOUNDED) {
    signal = clamp(signal + noise * (keepsCodes < 0.999 && premultiplied.a > 0.0 ? ditherStep : 0.0), 0.0, 1.0);
  }
  // A host that will apply the sRGB curve is given what that turns into our signal.
  return vec4(HOST_ENCODES ? toHost * srgbToLinear(signal) : signal, premultiplied.a);
}
