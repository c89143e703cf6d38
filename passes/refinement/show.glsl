// Fades from the plain picture to the mean of the samples, as long as that picture is the one that they were taken from.
#include "../pixel.glsl"
#include "means.glsl"

uniform sampler2D stillness;
// The run in compare.frag that reaches back to the first sample.
uniform float neededRun;
uniform float refinedShare;
uniform float lightLayer;

once float shownShare = shareIfStill();
// With its share of all that replaces the sharp picture.
pixel vec4 meanResidual;

// From this share of blur up, a point of light is wider than a pixel.
const float SLIGHT_BLUR = 0.3;

extend light with showRefined;
extend blurredResidual with refinedResidual;

float shareIfStill() {
  return refinedShare * step(neededRun, max(fetchPrecise(stillness, vec2(2.0, 0.0)).a, 0.0));
}

vec3 refinedResidual(vec3 blurred, vec2 uv) {
  return HAS_CANVAS_PICTURE ? mix(blurred, meanResidual.rgb, meanResidual.a) : blurred;
}

Pixel showRefined(Pixel current, vec2 uv) {
  if (shownShare > 0.0) {
    float exposure = expose(vec4(1.0)).r;
    // Edges are mixed as the display shows them, and what is out of focus as light.
    float asLight = min(current.blurred / SLIGHT_BLUR, 1.0);
    vec4 mean = mix(fetchMean(uv, 0.0), fetchMean(uv, lightLayer), asLight);
    vec4 plain = current.color;
    if (HAS_CANVAS_PICTURE) {
      // The kept look takes the residual of whatever replaces the sharp picture from `blurredResidual`. With this one,
      // its picture fades evenly.
      current.color = max(mix(plain, exposed(mean, exposure), shownShare), vec4(0.0));
      current.blurred = mix(current.blurred, 1.0, shownShare);
      vec3 faded = mix(curvedOf(exposed(plain, 1.0 / exposure)), curvedOf(mean), shownShare);
      vec3 residual = fetchMean(uv, residualLayer).rgb + (faded - curvedOf(exposed(current.color, 1.0 / exposure))) / shownShare;
      meanResidual = vec4(residual, shownShare / current.blurred);
      current.defocused = max(mix(current.defocused, exposed(mean, exposure), meanResidual.a), vec4(0.0));
    } else {
      current.color = max(blendAsShown(plain, exposed(mean, exposure), shownShare), vec4(0.0));
    }
  }
  return current;
}
