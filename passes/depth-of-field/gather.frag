// Spreads each texel over its own disc, by gathering the discs that reach this texel: Jorge Jimenez,
// "Next Generation Post Processing in Call of Duty: Advanced Warfare". It visits every other texel in
// each direction. The tent filter that follows fills that lattice exactly, so a disc has no speckle.
#include "blend.glsl"

uniform sampler2D source;
uniform sampler2D tiles;
uniform float tileSize;

vec4 shade(vec2 uv) {
  vec2 at = floor(uv * targetSize);
  vec2 origin = layerOrigin(at);
  vec2 end = origin + layerSize - 1.0;
  vec4 center = fetchSurface(source, at);
  float own = abs(center.a);
  float reach = max(own, -fetchSurface(tiles, floor((at - origin + 0.5) / tileSize)).a) + 0.7;
  // Behind a blurred foreground, whatever lies around it stands in for what it hides.
  float leastRadius = max(-center.a, 0.0);

  vec4 foreground = vec4(center.rgb, 1.0) * 1e-6;
  vec4 background = vec4(0.0);
  int rows = int(0.5 * reach);
  for (int y = -rows; y <= rows; y++) {
    float dy = 2.0 * float(y);
    int columns = int(0.5 * sqrt(max(reach * reach - dy * dy, 0.0)));
    for (int x = -columns; x <= columns; x++) {
      vec2 offset = vec2(2.0 * float(x), dy);
      vec4 tap = fetchSurface(source, clamp(at + offset, origin, end));
      float inFront = blurShareOf(-tap.a);
      // x: the tap's disc as foreground. y: as background, which cannot spread over what is sharper.
      vec2 radius = vec2(abs(tap.a), clamp(abs(tap.a), leastRadius, own));
      vec2 cover = clamp((radius - length(offset)) * 0.7 + 0.5, 0.0, 1.0);
      vec2 weight = vec2(inFront, 1.0 - inFront) * cover / max(0.785 * radius * radius, vec2(1.0));
      foreground += vec4(tap.rgb, 1.0) * weight.x;
      background += vec4(tap.rgb, 1.0) * weight.y;
    }
  }

  float veil = min(foreground.a, 1.0);
  vec3 front = foreground.rgb / foreground.a;
  vec3 behind = (background.rgb + front * 1e-4) / (background.a + 1e-4);
  float share = blurShareOf(own);
  float behindShare = share * (1.0 - veil) + 1e-4;
  // The fourth channel holds the share in thirds, above the veil.
  return vec4(mix(front, behind, behindShare / (veil + behindShare)), 2.0 * ceil(3.0 * share) + veil);
}
