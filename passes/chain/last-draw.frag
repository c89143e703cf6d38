// The one full-size draw. The stages that are on fill its slots.
#include "compose.glsl"

option bool ENCODES;

const vec4 UNKNOWN = vec4(-1.0);

vec4 signalOf(Pixel current) {
  vec4 signal = vec4(toSignal(current.color.rgb), current.color.a);
  if (SEE_THROUGH) {
    vec3 glow = toSignal(current.glow) * (1.0 - signal.a);
    // With as much alpha as its largest channel, glow is exact over black and never dims a white page.
    signal = vec4((MAPS_PREMULTIPLIED ? signal.rgb : signal.rgb * signal.a) + glow, ENCODES ? min(signal.a + largest(glow), 1.0) : signal.a);
  }
  return signal;
}

vec4 shade(vec2 uv) {
  vec4 codes = canvasCodesAt(vec4(0.0), texelAt(uv));
  vec3 glow = glowAt(vec3(0.0), uv);
  vec4 signal = RESAMPLE ? UNKNOWN : signalFromCodes(UNKNOWN, codes, glow);
  float keepsCodes = 0.0;
  // Where this branch varies, no stage reads `contrast`, which is a derivative.
  if (signal.a < 0.0) {
    Pixel current = readPixel(uv, codes, glow);
    signal = signalFromLight(UNKNOWN, current);
    if (signal.a < 0.0) {
      current = finish(toneMap(light(current, uv)), uv);
      signal = signalOf(current);
      keepsCodes = current.keepsCodes;
    }
  }
  return ENCODES ? send(signal, uv, keepsCodes) : min(signal, vec4(HALF_MAX));
}
