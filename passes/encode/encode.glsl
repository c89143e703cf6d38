// From display light with straight alpha to the premultiplied signal.
#include "ui.glsl"

option bool ENCODE;
option bool HOST_ENCODES;

uniform float ditherStep;
uniform mat3 toHost;

vec4 encode(vec4 display, vec2 uv) {
  vec4 c = display;
  float dither = ditherStep;
  if (UI) {
    vec4 ui = sampleUi(uv);
    float alpha = mix(c.a, 1.0, ui.a);
    c = vec4(mix(c.rgb, ui.rgb, ui.a / max(alpha, 1e-9)), alpha);
    dither *= step(ui.a, 0.999);
  }
  // Jorge Jimenez's interleaved gradient noise. It stays within half a code, so black stays black.
  float noise = fract(52.9829189 * fract(dot(floor(uv * targetSize), vec2(0.06711056, 0.00583715)))) - 0.5;
  vec3 signal = max(toSignal(c.rgb) * c.a + noise * dither * min(512.0 * c.a, 1.0), vec3(0.0));
  // A host that will apply the sRGB curve is given what that turns into our signal.
  return vec4(HOST_ENCODES ? toHost * srgbToLinear(signal) : signal, c.a);
}
