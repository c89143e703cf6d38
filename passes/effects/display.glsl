// Runs the app's effects on display light.
#include "../pixel.glsl"
#include "inputs.glsl"

// The display's peak, over SDR white.
uniform float effectCeiling;

slot vec4 displayEffect(vec4 color, vec2 uv);

extend finish with runDisplayEffects;

Pixel runDisplayEffects(Pixel current, vec2 uv) {
  viewSize = targetSize;
  current.color = min(makeFinite(displayEffect(current.color, uv)), vec4(vec3(effectCeiling), 1.0));
  if (SEE_THROUGH) {
    // As in scene.glsl, for the glow over the page.
    neighborsPart = vec4(current.glow, 1.0);
    vec3 glow = displayEffect(vec4(current.glow, 1.0), uv).rgb;
    neighborsPart = vec4(0.0, 0.0, 0.0, 1.0);
    glow -= displayEffect(vec4(0.0, 0.0, 0.0, 1.0), uv).rgb;
    current.glow = min(makeFinite(vec4(glow, 1.0)).rgb, vec3(effectCeiling));
  }
  return current;
}
