// The one full-size draw. The stages that are on fill its slots.
#include "compose.glsl"

option bool ENCODES;

vec4 shade(vec2 uv) {
  Pixel current = finish(toneMap(light(readPixel(uv), uv)), uv);
  vec4 signal = vec4(toSignal(current.color.rgb), current.color.a);
  if (SEE_THROUGH) {
    vec3 glow = toSignal(current.glow) * (1.0 - signal.a);
    // With as much alpha as its largest channel, glow is exact over black and never dims a white page.
    signal = vec4((MAPS_PREMULTIPLIED ? signal.rgb : signal.rgb * signal.a) + glow, ENCODES ? min(signal.a + largest(glow), 1.0) : signal.a);
  }
  return ENCODES ? send(signal, uv, current.keepsCodes) : min(signal, vec4(HALF_MAX));
}
