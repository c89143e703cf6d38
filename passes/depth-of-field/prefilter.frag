// Reduces the picture to colour and circle of confusion. The colour is that of a block's blurred pixels, so that a
// sharp subject has no part in the blur behind it. The circle is that of its light, not of the darkness beside it.
#include "../canvas-picture.glsl"
#include "lens.glsl"

// Black counts towards a block's circle as much as light of this level does.
const float DARK_WEIGHT = 0.2;

vec4 shade(vec2 uv) {
  vec2 at = floor(uv * targetSize);
  vec2 origin = layerOrigin(at);
  vec2 first = firstPixelOf(at - origin);
  vec4 sum = vec4(0.0);
  vec2 totals = vec2(0.0);
  // The least and the greatest CoC within the block, and just outside its corners.
  vec2 within = vec2(1e9, -1e9);
  vec2 around = within;
  float taken = 0.0;
  float darkest = 1e9;
  if (MIXED_EDGES) {
    for (int i = 0; i < 4; i++) {
      vec2 corner = vec2(float(i & 1), float(i >> 1)) * (blurBlock + 1.0) - 1.0;
      darkest = min(darkest, largest(expose(fetchDrawn(insideScene(first + corner))).rgb));
      if (origin.x == 0.0) {
        float away = fetchMarkedDistance(insideScene(first + corner));
        around = vec2(min(around.x, away), max(around.y, away));
      }
    }
    around = vec2(cocAt(around.x), cocAt(around.y));
  }
  for (int y = 0; y < int(blurBlock); y++) {
    for (int x = 0; x < int(blurBlock); x++) {
      vec2 texel = insideScene(first + vec2(float(x), float(y)));
      vec4 scene = fetchScene(texel);
      float level = largest(scene.rgb);
      float coc = fetchCoc(texel, level, level - darkest) * step(0.999, blurrableWeight(texel));
      float toSprite = spriteWeightOf(texel, level, coc);
      float weight = blurWeightOf(abs(coc)) + 1e-7;
      // The other layers must blur just as that of the colour does.
      float light = weight * (level * (1.0 - toSprite) + DARK_WEIGHT);
      vec3 color = scene.rgb * (1.0 - toSprite);
      if (BLUR_ALPHA) {
        color = origin.x > 0.0 ? vec3(scene.a) : color;
      }
      if (HAS_CANVAS_PICTURE) {
        if (origin.x == lastLayer() * layerSize.x) {
          color = residualAt(vec3(0.0), texel);
        }
      }
      sum += vec4(color * weight, coc * light);
      totals += vec2(weight, light);
      within = vec2(min(within.x, coc), max(within.y, coc));
      taken += toSprite;
    }
  }
  float shape = 0.0;
  if (MIXED_EDGES) {
    // The edge of a large object cannot enter the block and miss all four corners.
    shape = isOutlineBetween(within.x, around.x) ? 2.0 : (isOutlineBetween(min(within.x, around.x), max(within.y, around.y)) ? 1.0 : 0.0);
  }
  return vec4(min(sum.rgb * (1.0 / totals.x), vec3(HALF_MAX)), storeCoc(within.x < -1.0 ? within.x : sum.a / totals.y, taken > 0.0, shape));
}
