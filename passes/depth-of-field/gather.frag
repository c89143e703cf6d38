// Spreads each texel over its own disc, by gathering the discs that reach this texel: Jorge Jimenez,
// "Next Generation Post Processing in Call of Duty: Advanced Warfare". The larger the disc, the sparser
// the lattice of texels that it visits. The tent filter that follows fills each lattice exactly,
// so a disc has no speckle.
#include "blend.glsl"

uniform sampler2D source;
uniform sampler2D tiles;
uniform float tileSize;

// A disc's edge is a ramp a little narrower than the lattice, which the tent filter widens again.
const float EDGE_SLOPE = 1.2;
// From these radii on, in texels, the lattice is thinned. A disc then still has 14 texels or more.
const float CHESSBOARD_RADIUS = 3.0;
const float SPARSE_RADIUS = 5.5;

// What four discs of these radii give to a texel at this distance. The edge is nearly as soft as the lattice is wide.
vec4 spread(vec4 radii, float distance, float perStride) {
  float slope = EDGE_SLOPE * perStride;
  vec4 edge = clamp(radii * slope + (0.5 - slope * distance), 0.0, 1.0);
  return edge * clamp(1.0 / (3.1416 * perStride * perStride * radii * radii + 1e-9), 0.0, 1.0);
}

// A texel and its three quarter turns about the centre.
struct Taps {
  vec4 a;
  vec4 b;
  vec4 c;
  vec4 d;
};

// `offset` is not negative, so each sum can pass only one edge of the layer.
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

vec4 addTaps(vec4 sum, Taps taps, vec4 weights) {
  vec3 color = sum.rgb + taps.a.rgb * weights.x + taps.b.rgb * weights.y + taps.c.rgb * weights.z + taps.d.rgb * weights.w;
  return vec4(color, sum.a + dot(weights, vec4(1.0)));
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
  vec2 steps = vec2(widest < CHESSBOARD_RADIUS ? 1.0 : 2.0, widest < SPARSE_RADIUS ? 1.0 : 2.0);
  vec2 perStep = 1.5 - 0.5 * steps;
  // On the chessboard, every other row starts a texel in.
  float stagger = steps.x - steps.y;
  float perStride = inversesqrt(steps.x * steps.y);
  float reach = (widest + 0.45 / (EDGE_SLOPE * perStride)) * variesIn(tile, origin);
  // Behind a blurred foreground, whatever lies around it stands in for what it hides.
  float leastRadius = max(-center.a, 0.0);

  vec4 first = vec4(center.rgb, 1.0) * spread(vec4(own), 0.0, perStride).x;
  vec4 foreground = first * (blurWeightOf(-center.a) + 1e-6);
  vec4 total = first;
  // The loops walk one quarter of the disc.
  for (int row = 1; row <= int(reach * perStep.y); row++) {
    float y = float(row) * steps.y;
    float start = float(row & 1) * stagger;
    int columns = int((sqrt(max(reach * reach - y * y, 0.0)) - start) * perStep.x + 1.0);
    for (int column = 0; column < columns; column++) {
      vec2 offset = vec2(start + float(column) * steps.x, y);
      float distance = length(offset);
      Taps taps = fetchTurns(ivec2(at), ivec2(offset), bounds);
      vec4 coc = vec4(taps.a.a, taps.b.a, taps.c.a, taps.d.a);
      // The background cannot spread over what is sharper. The foreground can.
      vec4 weights = spread(max(min(abs(coc), own), max(-coc, leastRadius)), distance, perStride);
      total = addTaps(total, taps, weights);
      if (nearReach > 0.25) {
        foreground = addTaps(foreground, taps, weights * blurWeightsOf(-coc));
      }
    }
  }

  vec4 background = total - foreground;
  float nearCoverage = min(foreground.a, 1.0);
  vec3 front = foreground.rgb * (1.0 / foreground.a);
  vec3 behind = (background.rgb + front * 1e-4) * (1.0 / (max(background.a, 0.0) + 1e-4));
  float blurWeight = blurWeightOf(own);
  // Under a thick foreground the sharp picture gives way too, or the foreground's outline would show as a step.
  float hidden = smoothstep(0.1, 0.45, nearCoverage);
  float behindWeight = max(blurWeight, hidden) * (1.0 - nearCoverage) + 1e-4;
  // The fourth channel holds the weight in sevenths, above the near coverage.
  return vec4(mix(front, behind, behindWeight / (nearCoverage + behindWeight)), 2.0 * floor(7.0 * blurWeight + 0.5) + mix(nearCoverage, 1.0, hidden));
}
