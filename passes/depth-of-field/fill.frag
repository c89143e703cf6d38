// A tent filter over the gather. Sharp texels take their neighbours' blur, so that none of their
// own colour leaks out when the result is enlarged. The fourth channel is the foreground's veil.
#include "blend.glsl"

uniform sampler2D source;

vec4 shade(vec2 uv) {
  vec2 at = floor(uv * targetSize);
  vec2 origin = layerOrigin(at);
  vec4 sum = vec4(0.0);
  float veils = 0.0;
  for (int y = -1; y < 2; y++) {
    for (int x = -1; x < 2; x++) {
      vec2 offset = vec2(float(x), float(y));
      vec4 tap = fetchSurface(source, clamp(at + offset, origin, origin + layerSize - 1.0));
      float thirds = floor(tap.a * 0.5 + 0.25);
      float veil = tap.a - 2.0 * thirds;
      float tent = (2.0 - abs(offset.x)) * (2.0 - abs(offset.y));
      sum += vec4(tap.rgb, 1.0) * (tent * (mix(thirds / 3.0, 1.0, veil) + 1e-5));
      veils += tent * veil;
    }
  }
  return vec4(sum.rgb / sum.a, veils / 16.0);
}
