// The bright pass of Wolfgang Engel's "Post-Processing Pipeline". It runs on each pixel before they are
// averaged: the other way round, a highlight would pulse as it crossed the blocks.
#include "../eye-adaptation/exposure.glsl"
#include "../depth-of-field/defocus.glsl"

uniform float block;
// Threshold, offset, and 1 / whitePoint².
uniform vec3 brightTerms;

vec4 once() {
  return vec4(currentExposure(), DEFOCUS ? currentFocus() : 0.0, 0.0, 0.0);
}

vec4 shade(vec2 uv) {
  vec2 corner = floor(uv * targetSize) * block;
  vec2 center = (corner + 0.5 * block) / sceneSize;
  vec4 blurred = DEFOCUS ? sampleBlur(center, 0.0) : vec4(0.0);
  float blurShare = DEFOCUS ? defocusShare(blurred, min(floor(center * sceneSize), sceneSize - 1.0), perDraw.y) : 0.0;

  // A block that is wholly blurred has one colour.
  float count = blurShare > 0.999 ? 1.0 : block;
  vec3 sum = vec3(0.0);
  for (int y = 0; y < int(count); y++) {
    for (int x = 0; x < int(count); x++) {
      vec3 color = fetchScene(min(corner + vec2(float(x), float(y)), sceneSize - 1.0), perDraw.x).rgb;
      if (DEFOCUS) {
        color = mix(color, blurred.rgb, blurShare);
      }
      float luminance = dot(color, lumaWeights);
      float excess = max(luminance * (1.0 + luminance * brightTerms.z) - brightTerms.x, 0.0);
      sum += color * (excess / ((brightTerms.y + excess) * luminance + 1e-9));
    }
  }
  return vec4(min(sum * (brightTerms.y / (count * count)), vec3(60000.0)), 1.0);
}
