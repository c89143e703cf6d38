// For each tile and those around it: what the last draw must look for, whether anything covers them, whether anything
// is open, and the smallest circle of confusion.
#include "blend.glsl"

uniform sampler2D survey;
uniform vec2 cellCount;
uniform float cellsInATile;

// How many cells farther than its circle a sprite may reach.
const float SPRITE_MARGIN = 1.0;

vec4 shade(vec2 uv) {
  vec2 tile = floor(uv * targetSize);
  vec2 first = max(floor((tile - 1.0) * cellsInATile + 0.001) - SPRITE_MARGIN, vec2(0.0));
  vec2 end = min(ceil((tile + 2.0) * cellsInATile - 0.001) + SPRITE_MARGIN, cellCount);
  float finding = 0.0;
  float nearest = 0.0;
  vec2 found = vec2(0.0);
  for (int y = int(first.y); y < int(end.y); y++) {
    for (int x = int(first.x); x < int(end.x); x++) {
      vec4 cell = fetchSurface(survey, vec2(float(x), float(y)));
      float shape = floor((cell.b + 0.5) / 4.0);
      float code = floor(cell.b + 0.5) - 4.0 * shape;
      // A sprite and a wire's gaps reach into other tiles, but an outline stays where it is.
      vec2 away = abs(vec2(float(x), float(y)) + 0.5 - (tile + 0.5) * cellsInATile);
      float outline = max(away.x, away.y) < 0.5 * cellsInATile + 1.0 ? shape * FOUND_OUTLINE : 0.0;
      finding = max(finding, shape > 1.0 ? FOUND_WIRE : max(outline, sign(cell.g) * FOUND_SPRITE));
      nearest = min(nearest, cell.a);
      found = max(found, cell.g > 0.0 ? vec2(1.0) : vec2(2.0 * fract(0.5 * code), step(1.5, code)));
    }
  }
  return vec4(finding, found, nearest);
}
