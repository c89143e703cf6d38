// The finished out-of-focus layer: the blur, and the sprites of lights.
#include "../blurred-layer.glsl"
#include "../canvas-picture.glsl"
#include "lens.glsl"

uniform sampler2D blurMap;
uniform sampler2D spriteMap;
// The scale and the offset from the view's uv to that of a layer of each.
uniform vec4 toBlurMap;
uniform vec4 toSpriteMap;

extend blurAt with readBlur;
extend blurredLayer with readLayer;
extend blurredResidual with readResidualLayer;

// The fourth channel of layer 0 is how much the blurred foreground covers, and at least what has been found near there.
vec4 sampleBlur(vec2 uv, float layer) {
  vec2 at = uv * toBlurMap.xy + toBlurMap.zw;
  if (BLUR_ALPHA || HAS_CANVAS_PICTURE) {
    at.x = (clamp(at.x, 0.5 / layerSize.x, 1.0 - 0.5 / layerSize.x) + layer) / (lastLayer() + 1.0);
  }
  return sampleSurface(blurMap, at);
}

vec4 sampleSprites(vec2 uv) {
  return SPRITES ? sampleSurface(spriteMap, uv * toSpriteMap.xy + toSpriteMap.zw) : vec4(0.0);
}

float nearCoverageOf(vec4 blur) {
  return clamp(blur.a * (1.0 + 4.0 * FINDING_STEP) - 3.5 * FINDING_STEP, 0.0, 1.0);
}

// A blurred foreground may have anything behind it.
bool mayHold(vec4 blur, float finding) {
  return blur.a > (finding - 0.5) * FINDING_STEP;
}

// What is much sharper than a light behind the focus, or lies in front of the focus, hides its disc.
float visibleWeightOf(vec4 sprites, float coc, float nearCoverage) {
  float behind = coc * (sprites.r + sprites.g + sprites.b) / (max(sprites.a, 1e-9) * largestRadius + 1e-9);
  return sprites.a > 0.0 ? clamp(2.5 * behind - 0.25, 0.0, 1.0) * (1.0 - nearCoverage) : 1.0;
}

vec4 readBlur(vec4 none, vec2 uv) {
  vec2 texel = texelAt(uv);
  float blurrable = blurrableWeight(texel);
  float coc = fetchCoc(texel, 0.0, 0.0) * blurrable;
  vec4 blur = sampleBlur(uv, 0.0);
  float weight = mix(blurWeightOf(abs(coc)), 1.0, nearCoverageOf(blur)) * blurrable;
  vec3 color = blur.rgb * weight;
  if (blur.a > 0.0) {
    vec4 sprites = sampleSprites(uv);
    color += sprites.rgb * (visibleWeightOf(sprites, coc, nearCoverageOf(blur)) * blurrable);
  }
  return vec4(color, weight);
}

vec4 readLayer(vec4 none, vec2 uv) {
  vec4 blur = sampleBlur(uv, 0.0);
  if (blur.a > 0.0) {
    blur.rgb += sampleSprites(uv).rgb;
  }
  return vec4(blur.rgb, BLUR_ALPHA ? sampleBlur(uv, 1.0).r : 1.0);
}

vec3 readResidualLayer(vec3 none, vec2 uv) {
  return sampleBlur(uv, lastLayer()).rgb;
}
