// Turns the light, as the stages have changed it, into the picture: the renderer's curve of that light, plus the
// residual. Where nothing has changed, that is the canvas's own picture.
#include "../../pixel.glsl"
#include "../../resample.glsl"
#include "../../highlight-gain.glsl"
#include "read.glsl"

// Paper white and the display's peak, over SDR white.
uniform float keptPaperWhite;
uniform float keptHeadroom;

extend light with develop;

// Far under a code, and keeps 0 / 0 away from black.
const float TRACE = 0.000001;

vec3 showLight(vec3 light) {
  return clamp(toneCurve(light), 0.0, 1.0);
}

// The light that the host drew, from the scene's own exposed light.
vec4 asDrawn(vec4 own, vec4 drawn, float exposure) {
  return rejoin(vec4(own.rgb / exposure, own.a), drawn);
}

// `added` is the part of `after` that has fallen on the pixel from elsewhere.
vec3 showChange(vec3 before, vec3 after, vec3 added, vec3 residual, float exposure) {
  vec3 shownBefore = rendererCurve(before);
  vec3 shownAfter = showLight(after);
  // A pixel that is darker than its light, as a lamp's edge is, shows that light in one part and black in the rest.
  // Added light falls on both parts.
  vec3 keptBelow = (shownAfter - showLight(added) + TRACE) / (shownBefore + TRACE);
  // One that is brighter, as white paint is, fades with its light.
  vec3 keptAbove = (after + TRACE * exposure) / (before + TRACE);
  // The residual holds the rounding of the codes, so it is never magnified.
  vec3 kept = clamp(piecewise(residual, 0.0, keptBelow, keptAbove), 0.0, 1.0);
  return min(shownAfter + residual * kept, max(shownBefore + residual, vec3(1.0)));
}

Pixel develop(Pixel current, vec2 uv) {
  float exposure = expose(vec4(1.0)).r;
  vec4 picture = RESAMPLE ? resample(uv, OF_CANVAS_PICTURE) : decodeCodes(current.codes);
  vec4 own = current.sharp;
  vec4 before = asHostDrew(asDrawn(own, current.drawn, exposure), texelAt(uv));
  vec3 residual = residualOf(picture, before);
  float alpha = clamp(current.color.a + (picture.a - before.a) * (1.0 - current.blurred), 0.0, 1.0);
  if (current.blurred > 0.0) {
    own = mix(own, current.defocused, current.blurred);
    before = mix(before, asDrawn(current.defocused, current.drawn, exposure), current.blurred);
    residual = mix(residual, blurredResidual(vec3(0.0), uv), current.blurred);
    if (OVER_PAGE) {
      current = spill(current, current.blurred);
    }
  }

  vec3 ownAfter = max(current.color.rgb - current.background, vec3(0.0));
  vec3 after = straightOf(vec4(ownAfter * keptPaperWhite + current.background, current.color.a));
  vec3 added = max(current.glow, straightOf(vec4(ownAfter - own.rgb, current.color.a))) * keptPaperWhite;
  vec3 shown = showChange(straightOf(before), after, added, straightOf(vec4(residual, alpha)), exposure);
  current.color = vec4(shown * (highlightGain(largest(after), keptHeadroom) * premultiplierOf(alpha)), alpha);
  if (SEE_THROUGH) {
    vec3 glow = current.glow * keptPaperWhite;
    current.glow = showLight(glow) * highlightGain(largest(glow), keptHeadroom);
  }
  return current;
}
