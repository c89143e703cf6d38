// Spreads each texel over its own disc, by gathering the discs that reach this texel: Jorge Jimenez,
// "Next Generation Post Processing in Call of Duty: Advanced Warfare". The larger the disc, the sparser
// the lattice of texels that it visits. The tent filter that follows fills each lattice exactly,
// so a disc has no speckle.
#include "blend.glsl"

uniform sampler2D source;
uniform sampler2D tiles;
uniform float tileSize;

// What four discs of these radii give to a texel at this distance. The edge is as soft as the lattice is wide.
vec4 spread(vec4 radii, float distance, float stride) {
  vec4 cover = clamp((radii - distance) / stride + 0.5, 0.0, 1.0);
  return cover * (stride * stride) / max(3.1416 * radii * radii, vec4(stride * stride));
}

vec4 weigh(vec4 a, vec4 b, vec4 c, vec4 d, vec4 weights) {
  return vec4(a.rgb * weights.x + b.rgb * weights.y + c.rgb * weights.z + d.rgb * weights.w, dot(weights, vec4(1.0)));
}

vec4 shade(vec2 uv) {
  vec2 at = floor(uv * targetSize);
  vec2 origin = layerOrigin(at);
  vec2 end = origin + layerSize - 1.0;
  vec4 center = fetchSurface(source, at);
  float own = abs(center.a);
  float nearReach = -fetchSurface(tiles, floor((at - origin + 0.5) / tileSize)).a;
  float widest = max(own, nearReach);
  // Every texel, every other one as on a chessboard, or every other one in both directions.
  vec2 basis = widest < 3.0 ? vec2(1.0, 0.0) : (widest < 5.5 ? vec2(1.0) : vec2(2.0, 0.0));
  float stride = length(basis);
  float reach = widest / stride + 0.45;
  // Behind a blurred foreground, whatever lies around it stands in for what it hides.
  float leastRadius = max(-center.a, 0.0);

  vec4 first = vec4(center.rgb, 1.0) * spread(vec4(own), 0.0, stride).x;
  vec4 foreground = first * (blurShareOf(-center.a) + 1e-6);
  vec4 background = first * (1.0 - blurShareOf(-center.a));
  // Walks one quarter of the disc, and takes each tap with its three quarter turns.
  int rows = int(reach);
  for (int y = 1; y <= rows; y++) {
    int columns = int(sqrt(max(reach * reach - float(y * y), 0.0)));
    for (int x = 0; x <= columns; x++) {
      vec2 offset = float(x) * basis + float(y) * vec2(-basis.y, basis.x);
      vec2 turned = vec2(-offset.y, offset.x);
      vec4 a = fetchSurface(source, clamp(at + offset, origin, end));
      vec4 b = fetchSurface(source, clamp(at - offset, origin, end));
      vec4 c = fetchSurface(source, clamp(at + turned, origin, end));
      vec4 d = fetchSurface(source, clamp(at - turned, origin, end));
      vec4 confusion = vec4(a.a, b.a, c.a, d.a);
      float distance = length(offset);
      // The background cannot spread over what is sharper.
      vec4 weights = spread(clamp(abs(confusion), leastRadius, own), distance, stride);
      if (nearReach > 0.25) {
        vec4 inFront = blurSharesOf(-confusion);
        foreground += weigh(a, b, c, d, inFront * spread(-confusion, distance, stride));
        weights *= 1.0 - inFront;
      }
      background += weigh(a, b, c, d, weights);
    }
  }

  float veil = min(foreground.a, 1.0);
  vec3 front = foreground.rgb / foreground.a;
  vec3 behind = (background.rgb + front * 1e-4) / (background.a + 1e-4);
  float share = blurShareOf(own);
  // Under a thick veil the sharp picture gives way too, or the foreground's outline would show as a step.
  float hidden = smoothstep(0.1, 0.45, veil);
  float behindShare = max(share, hidden) * (1.0 - veil) + 1e-4;
  // The fourth channel holds the share in thirds, above the veil.
  return vec4(mix(front, behind, behindShare / (veil + behindShare)), 2.0 * ceil(3.0 * share) + mix(veil, 1.0, hidden));
}
