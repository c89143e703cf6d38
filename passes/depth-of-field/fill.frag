// A tent filter over the gather. Sharp texels take their neighbours' blur, so that none of their
// own colour leaks out when the result is enlarged. The fourth channel is how much the foreground covers.
#include "blend.glsl"

uniform sampler2D source;
uniform sampler2D tiles;
uniform float tileSize;

vec4 shade(vec2 uv) {
  vec2 at = floor(uv * targetSize);
  vec2 origin = layerOrigin(at);
  float left = max(at.x - 1.0, origin.x);
  float right = min(at.x + 1.0, origin.x + layerSize.x - 1.0);
  vec4 tile = fetchSurface(tiles, floor((at - origin + 0.5) / tileSize));
  int reach = variesIn(tile, origin) > 0.0 ? 1 : 0;
  vec4 sum = vec4(0.0);
  float nearCoverage = 0.0;
  for (int y = -reach; y <= reach; y++) {
    float row = clamp(at.y + float(y), 0.0, layerSize.y - 1.0);
    vec4 a = fetchSurface(source, vec2(left, row));
    vec4 b = fetchSurface(source, vec2(at.x, row));
    vec4 c = fetchSurface(source, vec2(right, row));
    vec3 both = vec3(a.a, b.a, c.a);
    vec3 nearCoverages = both - 2.0 * floor(both * 0.5 + 0.25);
    vec3 tent = vec3(1.0, 2.0, 1.0) * (2.0 - abs(float(y)));
    vec3 weights = tent * (max((both - nearCoverages) * 0.07142857, nearCoverages) + 1e-5);
    sum += vec4(a.rgb, 1.0) * weights.x + vec4(b.rgb, 1.0) * weights.y + vec4(c.rgb, 1.0) * weights.z;
    nearCoverage += dot(tent, nearCoverages);
  }
  return vec4(sum.rgb * (1.0 / sum.a), max(nearCoverage * 0.0625, FINDING_STEP * tile.r));
}
