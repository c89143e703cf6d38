// Sums up the light that the prefilter left for sprites, in square cells. A cell has two texels:
// - Its mean light, and that light's circle of confusion. With no light, the fourth channel is instead 1 if anything
//   covers the cell, plus 2 if any of it is open.
// - The light's centre and radius, as fractions of the cell, and the smallest circle of confusion: how far the
//   foreground there spreads.
#include "lens.glsl"

uniform sampler2D source;
uniform float cellTexels;

vec4 shade(vec2 uv) {
  vec2 at = floor(uv * targetSize);
  vec2 first = vec2(floor(0.5 * at.x), at.y) * cellTexels;
  float side = cellTexels * blurBlock;
  float nearest = 0.0;
  vec2 found = BLUR_ALPHA ? vec2(0.0) : vec2(1.0);
  // The smallest rectangle of texels that holds all of that light.
  vec4 lit = vec4(vec2(cellTexels), vec2(0.0));
  for (int y = 0; y < int(cellTexels); y++) {
    for (int x = 0; x < int(cellTexels); x++) {
      vec2 within = vec2(float(x), float(y));
      vec2 texel = min(first + within, layerSize - 1.0);
      vec4 stored = fetchSurface(source, texel);
      nearest = min(nearest, stored.a);
      lit = holdsLight(stored.a) ? vec4(min(lit.xy, within), max(lit.zw, within + 1.0)) : lit;
      if (BLUR_ALPHA) {
        float alpha = fetchSurface(source, texel + vec2(layerSize.x, 0.0)).r;
        found = max(found, vec2(sign(alpha + largest(stored.rgb)), step(alpha, 0.999)));
      }
    }
  }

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
  float coc = moments.w > 0.0 ? sign(circle.x) * circle.y / total : found.x + 2.0 * found.y;
  return fract(0.5 * at.x) < 0.25 ? vec4(min(color / (side * side), vec3(HALF_MAX)), coc) : vec4(center, radius, nearest);
}
