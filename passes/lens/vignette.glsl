#include "../pixel.glsl"

// In pixels from the middle of the whole picture.
uniform vec2 vignetteCenter;
// From pixels to a distance that is 1 in the corners.
uniform vec2 vignetteScale;
// 1 / the span of squared distances over which it fades in.
uniform float vignetteSteepness;
uniform float vignetteStops;
uniform vec3 vignetteColor;

extend light with addVignette;

Pixel addVignette(Pixel current, vec2 uv) {
  vec2 offset = (fromCenter(uv) - vignetteCenter) * vignetteScale;
  float squared = dot(offset, offset);
  float gain = exp2(-vignetteStops * clamp((squared - 0.5) * vignetteSteepness + 0.5, 0.0, max(squared, 1.0)));
  vec3 tint = vignetteColor * current.color.a;
  current.color.rgb = mix(tint, current.color.rgb, gain);
  // A vignette in the background's colour fades the scene into the background.
  current.background = mix(tint, current.background, gain);
  current.glow *= gain;
  return current;
}
