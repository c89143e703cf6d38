// The one fallback, for a picture that other passes have drawn or changed. If they kept the coverage in alpha, it
// holds. If not, the nearer a colour is to the background's, the more of it counts as background. That reads neither
// depth nor neighbours, so it follows any warp, and it is continuous, so it leaves no seam.
#include "from-alpha.glsl"

uniform vec3 keyColor;

once float alphaHoldsCoverage = findClearedAlpha();

extend uncoveredAt with keyByColor;

// How far under and over the background's colour, as a ratio, a colour stops counting. Shadows fade out over the first.
const float KEY_BELOW = 0.25;
const float KEY_ABOVE = 1.0;
// Keeps a channel that is nearly black from deciding the ratio.
const float KEY_FLOOR = 0.004;
const int PROBES = 8;

float findClearedAlpha() {
  float found = 0.0;
  for (int i = 0; i < PROBES * PROBES; i++) {
    vec2 probe = vec2(float(i & 7), float(i >> 3)) / float(PROBES - 1);
    found = max(found, readCoverage(0.0, fetchDrawn(floor(probe * (sceneSize - 1.0)))));
  }
  return clearedAlpha < 1.0 ? step(0.75, found) : 0.0;
}

float keyByColor(float fromAlpha, vec4 drawn) {
  vec3 ratio = (drawn.rgb + KEY_FLOOR) / (keyColor + KEY_FLOOR);
  float gap = max((1.0 - least(ratio)) / KEY_BELOW, (largest(ratio) - 1.0) / KEY_ABOVE);
  // A pass that adds light adds to alpha too.
  return alphaHoldsCoverage > 0.5 && drawn.a <= 1.0 ? fromAlpha : 1.0 - smoothstep(0.0, 1.0, gap);
}
