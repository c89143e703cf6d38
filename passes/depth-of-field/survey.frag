// What each square cell of the prefiltered picture holds:
// - r and g: the corners of the smallest rectangle of texels with light for a sprite, packed. g is 0 if there is none.
// - b: 1 if anything covers the cell, plus 2 if any of it is open, plus 4 times the greatest shape of blend.glsl.
// - a: the smallest circle of confusion, which is how far the foreground there spreads.
#include "blend.glsl"

uniform sampler2D source;
uniform float cellTexels;

vec4 shade(vec2 uv) {
  vec2 first = floor(uv * targetSize) * cellTexels;
  float nearest = 0.0;
  float shape = 0.0;
  vec2 found = BLUR_ALPHA ? vec2(0.0) : vec2(1.0);
  vec4 lit = vec4(vec2(cellTexels), vec2(0.0));
  for (int y = 0; y < int(cellTexels); y++) {
    for (int x = 0; x < int(cellTexels); x++) {
      vec2 within = vec2(float(x), float(y));
      vec2 texel = min(first + within, layerSize - 1.0);
      vec4 stored = fetchSurface(source, texel);
      nearest = min(nearest, stored.a);
      shape = max(shape, shapeOf(stored.a));
      lit = holdsLight(stored.a) ? vec4(min(lit.xy, within), max(lit.zw, within + 1.0)) : lit;
      if (BLUR_ALPHA) {
        float alpha = fetchSurface(source, texel + vec2(layerSize.x, 0.0)).r;
        found = max(found, vec2(sign(alpha + largest(stored.rgb)), step(alpha, 0.999)));
      }
    }
  }
  return vec4(lit.w > 0.0 ? lit.xz + CORNER_BASE * lit.yw : vec2(0.0), found.x + 2.0 * found.y + 4.0 * shape, nearest);
}
