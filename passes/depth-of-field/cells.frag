// Sums up the light that the prefilter left for sprites, in square cells. A cell has two texels:
// - Its mean light, and that light's circle of confusion.
// - The light's centre and radius, as fractions of the cell.
#include "lens.glsl"

uniform sampler2D survey;
uniform float cellTexels;

vec4 shade(vec2 uv) {
  vec2 at = floor(uv * targetSize);
  vec2 first = vec2(floor(0.5 * at.x), at.y) * cellTexels;
  float side = cellTexels * blurBlock;
  vec2 corners = fetchSurface(survey, vec2(floor(0.5 * at.x), at.y)).rg;
  vec2 rows = floor((corners + 0.5) / CORNER_BASE);
  vec2 columns = corners - CORNER_BASE * rows;
  vec4 lit = vec4(columns.x, rows.x, columns.y, rows.y);

  vec3 color = vec3(0.0);
  // Weighed by the light: the place, its square and 1; the circle, and its size.
  vec4 moments = vec4(0.0);
  vec2 circle = vec2(0.0);
  ivec4 pixels = ivec4(lit * blurBlock);
  for (int y = pixels.y; y < pixels.w; y++) {
    for (int x = pixels.x; x < pixels.z; x++) {
      vec2 within = vec2(float(x), float(y));
      vec2 texel = insideScene(firstPixelOf(first) + within);
      vec3 scene = fetchScene(texel).rgb;
      float coc = fetchCoc(texel, largest(scene), 1e9) * step(0.999, blurrableWeight(texel));
      vec3 light = scene * spriteWeightOf(texel, largest(scene), coc);
      float weight = largest(light);
      vec2 spot = (within + 0.5) / side;
      color += light;
      moments += vec4(spot, dot(spot, spot), 1.0) * weight;
      circle += vec2(coc, abs(coc)) * weight;
    }
  }
  float total = max(moments.w, 1e-9);
  vec2 center = moments.xy / total;
  float radius = sqrt(2.0 * max(moments.z / total - dot(center, center), 0.0));
  float coc = sign(circle.x) * circle.y / total;
  return fract(0.5 * at.x) < 0.25 ? vec4(min(color / (side * side), vec3(HALF_MAX)), coc) : vec4(center, radius, 0.0);
}
