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
  vec4 edge = clamp(radii * (EDGE_SLOPE * perStride) + (0.5 - EDGE_SLOPE * distance), 0.0, 1.0);
  return edge * clamp(1.0 / (3.1416 * perStride * perStride * radii * radii + 1e-9), 0.0, 1.0);
}

// A texel and its three quarter turns about the centre. `offset` is not negative, so each sum can pass only one edge.
struct Taps {
  vec4 a;
  vec4 b;
  vec4 c;
  vec4 d;
};

Taps fetchTurns(ivec2 at, ivec2 offset, ivec4 bounds) {
  ivec2 right = min(at.x + offset, ivec2(bounds.z));
  ivec2 left = max(at.x - offset, ivec2(bounds.x));
  ivec2 up = min(at.y + offset, ivec2(bounds.w));
  ivec2 down = max(at.y - offset, ivec2(bounds.y));
  return Taps(
    fetchTexel(source, ivec2(right.x, up.y)),
    fetchTexel(source, ivec2(left.x, down.y)),
    fetchTexel(source, ivec2(left.y, up.x)),
    fetchTexel(source, ivec2(right.y, down.x))
  );
}

vec4 weigh(Taps taps, vec4 weights) {
  return vec4(taps.a.rgb * weights.x + taps.b.rgb * weights.y + taps.c.rgb * weights.z + taps.d.rgb * weights.w, dot(weights, vec4(1.0)));
}

vec4 shade(vec2 uv) {
  vec2 at = floor(uv * targetSize);
  vec2 origin = layerOrigin(at);
  ivec4 bounds = ivec4(vec4(origin, origin + layerSize - 1.0));
  vec4 center = fetchSurface(source, at);
  float own = abs(center.a);
  vec4 tile = fetchSurface(tiles, floor((at - origin + 0.5) / tileSize));
  float nearReach = -tile.a;
  float widest = max(own, nearReach);
  // Every texel, every other one as on a chessboard, or every other one in both directions.
  ivec2 steps = ivec2(widest < 3.0 ? 1 : 2, widest < 5.5 ? 1 : 2);
  float perStride = inversesqrt(float(steps.x * steps.y));
  float reach = (widest + 0.45 / (EDGE_SLOPE * perStride)) * variesIn(tile, origin);
  // Behind a blurred foreground, whatever lies around it stands in for what it hides.
  float leastRadius = max(-center.a, 0.0);

  vec4 first = vec4(center.rgb, 1.0) * spread(vec4(own), 0.0, perStride).x;
  vec4 foreground = first * (blurWeightOf(-center.a) + 1e-6);
  vec4 background = first * (1.0 - blurWeightOf(-center.a));
  // The loops walk one quarter of the disc.
  for (int row = 1; row <= int(reach / float(steps.y)); row++) {
    int y = row * steps.y;
    int start = y & (steps.x - 1);
    int columns = int((sqrt(max(reach * reach - float(y * y), 0.0)) - float(start)) / float(steps.x) + 1.0);
    for (int column = 0; column < columns; column++) {
      ivec2 offset = ivec2(start + column * steps.x, y);
      float distance = length(vec2(offset)) * perStride;
      Taps taps = fetchTurns(ivec2(at), offset, bounds);
      vec4 coc = vec4(taps.a.a, taps.b.a, taps.c.a, taps.d.a);
      // The background cannot spread over what is sharper. The foreground can.
      vec4 inFront = blurWeightsOf(-coc);
      vec4 weights = spread(mix(clamp(abs(coc), leastRadius, own), -coc, inFront), distance, perStride);
      background += weigh(taps, weights - weights * inFront);
      if (nearReach > 0.25) {
        foreground += weigh(taps, weights * inFront);
      }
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
