// Lays the blur and the sprites over the sharp picture.
#include "../pixel.glsl"
#include "outline.glsl"

extend light with defocus;

Pixel defocus(Pixel current, vec2 uv) {
  vec2 texel = texelAt(uv);
  vec4 scene = current.color;
  float level = largest(scene.rgb);
  float contrast = expose(vec4(current.contrast)).r;
  float blurrable = blurrableWeight(texel);
  float coc = fetchCoc(texel, level, contrast) * blurrable;
  vec4 blur = sampleBlur(uv, 0.0);
  float kept = 1.0;
  if (blur.a > 0.0) {
    kept -= spriteWeightOf(texel, level, coc);
  }

  // The outline comes before all else that is read, to leave it the registers.
  Outline outline = Outline(scene, coc, coc, 0.0);
  if (MIXED_EDGES) {
    if (mayHold(blur, FOUND_OUTLINE) && blur.a < FULL_COVERAGE && scene.a > 0.0 && blurrable * kept > 0.999) {
      outline = partOutline(outline, uv, current.drawn, blur);
    }
  }
  vec4 behind = vec4(blur.rgb, BLUR_ALPHA ? min(sampleBlur(uv, 1.0).r, 1.0) : scene.a);
  vec4 front = vec4(outline.front.rgb * kept, outline.front.a);
  if (MIXED_EDGES) {
    front = max(front + behind * outline.backCoverage, vec4(0.0));
  }

  float nearCoverage = nearCoverageOf(blur);
  float weight = mix(blurWeightOf(abs(outline.frontCoc)), 1.0, nearCoverage) * blurrable;
  current.color = mix(front, behind, weight);
  current.blurred = 1.0 - (1.0 - weight) * kept;
  if (blur.a > 0.0) {
    vec4 sprites = sampleSprites(uv);
    float visible = visibleWeightOf(sprites, outline.frontCoc, nearCoverage);
    if (MIXED_EDGES) {
      visible = mix(visible, visibleWeightOf(sprites, outline.backCoc, nearCoverage), outline.backCoverage);
    }
    current.color.rgb += sprites.rgb * (visible * blurrable);
  }
  current.defocused = current.color;
  return current;
}
