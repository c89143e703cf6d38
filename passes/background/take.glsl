// Takes the flat background out of a texel, which leaves the scene's own light, premultiplied by its coverage.
#include "../picture.glsl"

option bool TRANSLUCENT_BACKGROUND;

// What the background adds where nothing covers it, and the inverse of its colour.
uniform vec4 takenBackground;
uniform vec3 perBackground;
// Its colour, not premultiplied.
uniform vec3 backgroundColor;

extend separate with takeBackground;
extend rejoin with rejoinBackground;

// Tinted glass and multiplied layers leave less of the background than their coverage says. This takes no more of
// a colour than there is.
vec4 takeUpTo(vec4 color, float amount, vec4 taken, vec3 perTaken) {
  float room = least((color.rgb + 1e-6) * perTaken);
  return max(color - taken * min(amount, room), vec4(0.0));
}

vec4 takeBackground(vec4 color, float uncovered, vec2 texel) {
  return takeUpTo(color, uncovered, takenBackground, perBackground);
}

// A hole that the app has cut stays open, and a layer that multiplies the background adds no alpha.
vec4 rejoinBackground(vec4 own, vec4 drawn) {
  float alpha = withOpacity(drawn).a;
  if (TRANSLUCENT_BACKGROUND) {
    float covered = takeBackground(withOpacity(drawn), uncoveredAt(0.0, drawn), vec2(0.0)).a;
    alpha = clamp(alpha + (own.a - covered) * (1.0 - takenBackground.a), 0.0, 1.0);
  }
  return vec4(own.rgb + backgroundColor * max(alpha - own.a, 0.0), alpha);
}
