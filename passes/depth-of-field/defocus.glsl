// Lays the blur and the sprites over the sharp picture.
#include "outline.glsl"

uniform sampler2D blurMap;
uniform sampler2D spriteMap;
// From padded pixels to the uv of a layer of each.
uniform vec2 toBlurMap;
uniform vec2 toSpriteMap;

extend focus with defocus;

vec4 sampleBlur(vec2 padded, float layer) {
  vec2 at = padded * toBlurMap;
  if (BLUR_ALPHA) {
    at.x = 0.5 * (clamp(at.x, 0.5 / layerSize.x, 1.0 - 0.5 / layerSize.x) + layer);
  }
  return sampleSurface(blurMap, at);
}

// What is much sharper than a light behind the focus, or lies in front of the focus, hides its disc.
float visibleWeightOf(vec4 sprites, float coc, float nearCoverage) {
  float behind = coc * (sprites.r + sprites.g + sprites.b) / (max(sprites.a, 1e-9) * largestRadius + 1e-9);
  return sprites.a > 0.0 ? clamp(2.5 * behind - 0.25, 0.0, 1.0) * (1.0 - nearCoverage) : 1.0;
}

vec4 defocus(vec4 scene, vec2 uv) {
  vec2 texel = floor(uv * sceneSize);
  vec2 padded = uv * sceneSize + blurPadding;
  float level = largest(scene.rgb);
  float contrast = expose(vec4(pixelContrast)).r;
  float blurrable = blurrableWeight(texel);
  float coc = fetchCoc(texel, level, contrast) * blurrable;
  vec4 blurred = sampleBlur(padded, 0.0);
  vec4 behind = vec4(blurred.rgb, BLUR_ALPHA ? min(sampleBlur(padded, 1.0).r, 1.0) : scene.a);
  vec4 sprites = vec4(0.0);
  if (SPRITES) {
    if (blurred.a > 0.0) {
      sprites = sampleSurface(spriteMap, padded * toSpriteMap);
    }
  }

  float nearCoverage = clamp(blurred.a * (1.0 + 2.0 * NEAR_SPRITES) - 1.5 * NEAR_SPRITES, 0.0, 1.0);
  float kept = 1.0 - spriteWeightOf(texel, level, coc);
  vec4 sharp = vec4(scene.rgb * kept, scene.a);
  float visibleBehind = 0.0;
  frontCoc = coc;
  backCoc = coc;
  if (MIXED_EDGES) {
    // A mixed pixel differs from the blur that would replace it, or if it is sharp, from the pixels beside it.
    float change = coc > OUTLINE_STEP ? distance(scene, behind) : contrast;
    bool suspect = max(fwidth(coc), 20.0 * change / (level + 1e-6)) > 1.0;
    // Bloom asks for the blur alone, and has no host pixel to part.
    bool partable = blurrable * kept > 0.999 && length(hostPixel) > 0.0;
    sharp = frontOfOutline(sharp, texel, behind + vec4(sprites.rgb, 0.0), suspect && partable);
    sharp += behind * backWeight;
    visibleBehind = visibleWeightOf(sprites, backCoc, nearCoverage);
  }

  float share = mix(blurWeightOf(abs(frontCoc)), 1.0, nearCoverage) * blurrable;
  float visible = mix(visibleWeightOf(sprites, frontCoc, nearCoverage), visibleBehind, backWeight) * blurrable;
  blurredWeight = 1.0 - (1.0 - share) * kept;
  return mix(sharp, behind, share) + vec4(sprites.rgb * visible, 0.0);
}
