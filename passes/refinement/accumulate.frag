// Adds a sample, as the stages before this one leave it, to the means.
#include "../chain/compose.glsl"
#include "../../src/gpu/transfer.glsl"
#include "means.glsl"

// 1 / the number of samples so far.
uniform float sampleShare;

const int HALF_LAST_PLACE = 8192;

vec4 shade(vec2 place) {
  float layer = floor(place.y * targetSize.y / meanSize.y);
  vec2 uv = vec2(place.x, place.y * targetSize.y / meanSize.y - layer);
  float exposure = expose(vec4(1.0)).r;
  Pixel current = light(readPixel(uv, vec4(0.0), vec3(0.0)), uv);
  vec4 own = exposed(current.color, 1.0 / exposure);
  vec4 shownBefore = sampleShare < 1.0 ? fetchMean(uv, 0.0) : own;
  vec4 before = sampleShare < 1.0 ? fetchMean(uv, layer) : own;
  vec4 shown = exposed(blendAsShown(exposed(shownBefore, exposure), current.color, sampleShare), 1.0 / exposure);
  vec4 value = layer > 0.0 ? mix(before, own, sampleShare) : shown;
  if (HAS_CANVAS_PICTURE) {
    vec3 residual = RESAMPLE ? resample(uv, OF_CANVAS_PICTURE).rgb - curvedOf(exposed(current.sharp, 1.0 / exposure)) : residualAt(vec3(0.0), texelAt(uv));
    residual = mix(residual, blurredResidual(vec3(0.0), uv), current.blurred);
    // Without the aperture or a page behind, the residual makes up whatever keeps the picture from being the mean of the samples' codes.
    vec3 codes = mix(linearToSrgb(max(curvedOf(shownBefore) + before.rgb, vec3(0.0))), linearToSrgb(max(curvedOf(own) + residual, vec3(0.0))), sampleShare);
    bool mixesCodes = residualLayer < (MEAN_OVER_PAGE ? 0.0 : 2.0);
    residual = mixesCodes ? srgbToLinear(codes) - curvedOf(shown) : mix(before.rgb, residual, sampleShare);
    value = layer == residualLayer ? vec4(residual, 0.0) : value;
  }
  value = min(value, vec4(HALF_MAX));
  return vec4(roundBits(value.r, HALF_LAST_PLACE), roundBits(value.g, HALF_LAST_PLACE), roundBits(value.b, HALF_LAST_PLACE), roundBits(value.a, HALF_LAST_PLACE));
}
