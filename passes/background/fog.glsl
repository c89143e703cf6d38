// Fog of the background's colour uncovers the background, by the same two formulas as three's.
#include "../depth.glsl"
#include "take.glsl"

uniform vec4 takenFog;
uniform vec3 perFog;
uniform vec2 fogSpan;
uniform float fogDensity;

extend separate with takeFog;

vec4 takeFog(vec4 color, float uncovered, vec2 texel) {
  float depth = fetchDepth(sceneDepth, texel, depthScale);
  float away = toDistance(depth);
  float fog = max(smoothstep(fogSpan.x, fogSpan.y, away), 1.0 - exp(-fogDensity * fogDensity * away * away));
  // What wrote no depth, such as a sky, is at no known distance.
  return takeUpTo(color, depth == farDepth ? 0.0 : fog * color.a, takenFog, perFog);
}
