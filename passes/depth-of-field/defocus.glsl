// Lays the blur and the sprites over the sharp picture.
#include "../pixel.glsl"
#include "layer.glsl"
#include "outline.glsl"

extend light with defocus;

// A mixed pixel differs by at least this fraction from the blur that would replace it or, if it is sharp, from the
// pixels beside it.
const float LEAST_CHANGE = 0.05;

Pixel defocus(Pixel current, vec2 uv) {
  vec2 texel = texelAt(uv);
  vec4 scene = current.color;
  float level = largest(scene.rgb);
  float contrast = expose(vec4(current.contrast)).r;
  float blurrable = blurrableWeight(texel);
  float coc = fetchCoc(texel, level, contrast) * blurrable;
  vec4 blur = sampleBlur(uv, 0.0);
  vec4 behind = vec4(blur.rgb, BLUR_ALPHA ? min(sampleBlur(uv, 1.0).r, 1.0) : scene.a);
  float nearCoverage = nearCoverageOf(blur);

  float kept = 1.0;
  vec4 sprites = vec4(0.0);
  if (blur.a > 0.0) {
    kept -= spriteWeightOf(texel, level, coc);
    sprites = sampleSprites(uv);
  }

  Outline outline = Outline(vec4(scene.rgb * kept, scene.a), coc, coc, 0.0);
  if (MIXED_EDGES) {
    vec4 change = abs(scene - behind);
    float evidence = coc > OUTLINE_STEP ? max(largest(change.rgb), change.a) : contrast;
    bool isMixed = fwidth(coc) > 1.0 || evidence > LEAST_CHANGE * level;
    if (isMixed && scene.a > 0.0 && blurrable * kept > 0.999) {
      outline = partOutline(outline, texel, behind + vec4(sprites.rgb, 0.0));
      outline.front = max(outline.front + behind * outline.backCoverage, vec4(0.0));
    }
  }

  float weight = mix(blurWeightOf(abs(outline.frontCoc)), 1.0, nearCoverage) * blurrable;
  current.color = mix(outline.front, behind, weight);
  current.blurred = 1.0 - (1.0 - weight) * kept;
  if (largest(sprites.rgb) > 0.0) {
    float visible = visibleWeightOf(sprites, outline.frontCoc, nearCoverage);
    if (MIXED_EDGES) {
      visible = mix(visible, visibleWeightOf(sprites, outline.backCoc, nearCoverage), outline.backCoverage);
    }
    current.color.rgb += sprites.rgb * (visible * blurrable);
  }
  current.defocused = current.color;
  return current;
}
