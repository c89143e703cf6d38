// Runs the app's effects on exposed scene light.
#include "../pixel.glsl"
#include "inputs.glsl"

option bool HAS_BACKGROUND;

// The flat background's colour, over its largest channel.
uniform vec3 backgroundHue;

slot vec4 sceneEffect(vec4 color, vec2 uv);

extend light with runSceneEffects;

// What the effects make of one part of the light: their result for that part, less their result for none.
vec3 sceneEffectOfPart(vec3 part, vec3 neighbors, vec2 uv) {
  neighborsPart = vec4(neighbors, 1.0);
  vec3 result = sceneEffect(vec4(part, 1.0), uv).rgb;
  neighborsPart = vec4(0.0, 0.0, 0.0, 1.0);
  result -= sceneEffect(vec4(0.0, 0.0, 0.0, 1.0), uv).rgb;
  neighborsPart = vec4(0.0);
  return makeFinite(vec4(result, 1.0)).rgb;
}

Pixel runSceneEffects(Pixel current, vec2 uv) {
  viewSize = targetSize;
  float alpha = SEE_THROUGH ? max(current.color.a, 1e-4) : 1.0;
  vec4 result = makeFinite(sceneEffect(vec4(current.color.rgb / alpha, current.color.a), uv));
  float resultAlpha = SEE_THROUGH ? clamp(result.a, 1e-4, 1.0) : 1.0;
  current.color = vec4(result.rgb * resultAlpha, min(result.a, 1.0));
  if (HAS_BACKGROUND) {
    vec3 part = current.background / alpha;
    current.background = sceneEffectOfPart(part, SEE_THROUGH ? part : backgroundHue, uv) * resultAlpha;
  }
  if (SEE_THROUGH) {
    current.glow = sceneEffectOfPart(current.glow, current.glow, uv);
  }
  return current;
}
