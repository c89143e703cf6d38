// Puts the background behind the picture again, unexposed.
#include "../pixel.glsl"

// Whether a hole that the app has cut can still be told, and so stays open.
option bool KEEP_HOLES;

uniform vec3 restoredColor;
uniform float restoredOpacity;

extend light with restoreBackground;

Pixel restoreBackground(Pixel current, vec2 uv) {
  float alpha = KEEP_HOLES ? rejoin(current.color, current.drawn).a : mix(restoredOpacity, 1.0, current.color.a);
  float open = max(alpha - current.color.a, 0.0);
  current.background = restoredColor * open;
  current.color = vec4(current.color.rgb + current.background + current.glow * open, alpha);
  return current;
}
