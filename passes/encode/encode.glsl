// Dithers the signal, and hands it to the host.
#include "../pixel.glsl"
#include "signal.glsl"

option bool HOST_ENCODES;

uniform float ditherStep;
uniform mat3 toHost;

extend toSignal with applyCurve;
extend send with ditherAndHandOver;

vec4 ditherAndHandOver(vec4 premultiplied, Pixel current) {
  // Jorge Jimenez's interleaved gradient noise. It stays within half a code, so black stays black.
  float noise = fract(52.9829189 * fract(dot(floor(current.uv * targetSize), vec2(0.06711056, 0.00583715)))) - 0.5;
  float dither = current.keepsCodes < 0.999 && premultiplied.a > 0.0 ? ditherStep : 0.0;
  vec3 signal = max(premultiplied.rgb + noise * dither, vec3(0.0));
  // A host that will apply the sRGB curve is given what that turns into our signal.
  return vec4(HOST_ENCODES ? toHost * srgbToLinear(signal) : signal, premultiplied.a);
}
