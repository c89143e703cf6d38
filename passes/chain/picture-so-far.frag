// The picture that an effect with `readsNeighbors` samples, with straight alpha. Where the picture is opaque, the
// fourth channel holds the level of the flat background instead.
#include "compose.glsl"

option bool TONE_MAPPED;

vec4 shade(vec2 uv) {
  Pixel current = light(readPixel(uv, canvasCodesAt(vec4(0.0), texelAt(uv)), glowAt(vec3(0.0), uv)), uv);
  if (TONE_MAPPED) {
    current = finish(toneMap(current), uv);
  } else if (SEE_THROUGH) {
    current.color.rgb /= max(current.color.a, LEAST_ALPHA);
  }
  return min(vec4(current.color.rgb, SEE_THROUGH ? current.color.a : largest(current.background)), vec4(HALF_MAX));
}
