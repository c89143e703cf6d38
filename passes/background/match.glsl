// Adds what the tone mapper took from the background, as far as the pixel is background.
#include "restore.glsl"

// The inverse of the background's colour as scene light, and that colour as display light.
uniform vec3 perRestoredColor;
uniform vec3 typedBackground;
// Just above the display's peak, so that a background that is there already has some room.
uniform float matchCeiling;

once vec3 correction = measureCorrection();
once vec3 perRoom = measureRoom();

extend finish with matchBackground;

vec3 measureCorrection() {
  return typedBackground - display(restoredColor);
}

vec3 measureRoom() {
  return 1.0 / (matchCeiling - typedBackground + correction);
}

Pixel matchBackground(Pixel current, vec2 uv) {
  vec3 background = SEE_THROUGH ? current.background / max(current.color.a, 1e-4) : current.background;
  // The correction fades as glow lifts the pixel to the peak.
  vec3 room = clamp((matchCeiling - current.color.rgb) * perRoom, 0.0, 1.0);
  current.color.rgb = max(current.color.rgb + correction * room * clamp(background * perRestoredColor, 0.0, 1.0), vec3(0.0));
  return current;
}
