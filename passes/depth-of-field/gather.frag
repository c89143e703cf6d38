// Spreads each texel over its own disc, by gathering the discs that reach this texel: Jorge Jimenez,
// "Next Generation Post Processing in Call of Duty: Advanced Warfare". The larger the disc, the sparser
// the lattice of texels that it visits. The tent filter that follows fills each lattice exactly,
// so a disc has no speckle.
#include "blend.glsl"

uniform sampler2D source;
uniform sampler2D tiles;
uniform float tileSize;

const float EDGE_SLOPE = 1.2;

// What four discs of these radii give to a texel at this distance, in strides. The edge is nearly as soft as the lattice is wide.
vec4 spread(vec4 radii, float distance, float perStride) {
  vec4 strides = radii * perStride;
  return clamp(EDGE_SLOPE * strides + (0.5 - EDGE_SLOPE * distance), 0.0, 1.0) / max(3.1416 * strides * strides, vec4(1.0));
}

vec4 weigh(vec4 a, vec4 b, vec4 c, vec4 d, vec4 weights) {
  return vec4(a.rgb * weights.x + b.rgb * weights.y + c.rgb * weights.z + d.rgb * weights.w, dot(weights, vec4(1.0)));
}

vec4 fetchWithin(vec2 texel, vec2 low, vec2 high) {
  return fetchSurface(source, clamp(texel, low, high));
}

vec4 shade(vec2 uv) {
  vec2 at = floor(uv * targetSize);
  vec2 origin = layerOrigin(at);
  vec2 end = origin + layerSize - 1.0;
  vec4 center = fetchSurface(source, at);
  float own = abs(center.a);
  vec4 tile = fetchSurface(tiles, floor((at - origin + 0.5) / tileSize));
  float nearReach = -tile.a;
  float widest = max(own, nearReach);
  // Every texel, every other one as on a chessboard, or every other one in both directions.
  vec2 basis = widest < 3.0 ? vec2(1.0, 0.0) : (widest < 5.5 ? vec2(1.0) : vec2(2.0, 0.0));
  float perStride = 1.0 / length(basis);
  float reach = (widest * perStride + 0.45 / EDGE_SLOPE) * variesIn(tile, origin);
  // Behind a blurred foreground, whatever lies around it stands in for what it hides.
  float leastRadius = max(-center.a, 0.0);

  vec4 first = vec4(center.rgb, 1.0) * spread(vec4(own), 0.0, perStride).x;
  vec4 foreground = first * (blurWeightOf(-center.a) + 1e-6);
  vec4 background = first * (1.0 - blurWeightOf(-center.a));
  // Both loops walk one quarter of the disc, and take each tap with its three quarter turns. The first is all that
  // most texels need, and costs far less.
  int farRows = nearReach > 0.25 ? 0 : int(reach);
  for (int y = 1; y <= farRows; y++) {
    int columns = int(sqrt(max(reach * reach - float(y * y), 0.0)));
    for (int x = 0; x <= columns; x++) {
      vec2 offset = float(x) * basis + float(y) * vec2(-basis.y, basis.x);
      float distance = sqrt(float(x * x + y * y));
      vec4 a = fetchWithin(at + offset, origin, end);
      vec4 b = fetchWithin(at - offset, origin, end);
      vec4 c = fetchWithin(at + vec2(-offset.y, offset.x), origin, end);
      vec4 d = fetchWithin(at - vec2(-offset.y, offset.x), origin, end);
      // The background cannot spread over what is sharper.
      background += weigh(a, b, c, d, spread(min(vec4(a.a, b.a, c.a, d.a), own), distance, perStride));
    }
  }
  int nearRows = int(reach) - farRows;
  for (int y = 1; y <= nearRows; y++) {
    int columns = int(sqrt(max(reach * reach - float(y * y), 0.0)));
    for (int x = 0; x <= columns; x++) {
      vec2 offset = float(x) * basis + float(y) * vec2(-basis.y, basis.x);
      float distance = sqrt(float(x * x + y * y));
      vec4 a = fetchWithin(at + offset, origin, end);
      vec4 b = fetchWithin(at - offset, origin, end);
      vec4 c = fetchWithin(at + vec2(-offset.y, offset.x), origin, end);
      vec4 d = fetchWithin(at - vec2(-offset.y, offset.x), origin, end);
      vec4 coc = vec4(a.a, b.a, c.a, d.a);
      vec4 inFront = blurWeightsOf(-coc);
      foreground += weigh(a, b, c, d, inFront * spread(-coc, distance, perStride));
      background += weigh(a, b, c, d, (1.0 - inFront) * spread(clamp(abs(coc), leastRadius, own), distance, perStride));
    }
  }

  float nearCoverage = min(foreground.a, 1.0);
  vec3 front = foreground.rgb * (1.0 / foreground.a);
  vec3 behind = (background.rgb + front * 1e-4) * (1.0 / (background.a + 1e-4));
  float blurWeight = blurWeightOf(own);
  // Under a thick foreground the sharp picture gives way too, or the foreground's outline would show as a step.
  float hidden = smoothstep(0.1, 0.45, nearCoverage);
  float behindWeight = max(blurWeight, hidden) * (1.0 - nearCoverage) + 1e-4;
  // The fourth channel holds the weight in sevenths, above the near coverage.
  return vec4(mix(front, behind, behindWeight / (nearCoverage + behindWeight)), 2.0 * floor(7.0 * blurWeight + 0.5) + mix(nearCoverage, 1.0, hidden));
}
