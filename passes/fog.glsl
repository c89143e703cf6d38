// How much of a texel is fog, by the same two formulas as three's. passes/fog.ts sets these inputs.
#include "depth.glsl"

uniform vec2 fogSpan;
uniform float fogDensity;

float fogAt(vec2 texel) {
  float depth = fetchDepth(sceneDepth, texel, depthScale);
  float away = toDistance(depth);
  // What wrote no depth, such as a sky, is at no known distance.
  return depth == farDepth ? 0.0 : max(smoothstep(fogSpan.x, fogSpan.y, away), 1.0 - exp(-fogDensity * fogDensity * away * away));
}
