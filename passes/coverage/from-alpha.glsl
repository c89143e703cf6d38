// The host cleared the flat background to an alpha just under 1, and whatever covered it wrote 1. Blending and
// multisampling mix the two as they mix colour, so alpha holds each pixel's coverage. An alpha far under the
// background's is a hole that the app has cut.
#include "../picture.glsl"

uniform float clearedAlpha;
// 1 / (1 - clearedAlpha), or 0 where alpha holds no coverage.
uniform float coveragePerAlpha;

extend uncoveredAt with readCoverage;

float readCoverage(float none, vec4 drawn) {
  return clamp(1.0 - abs(drawn.a - clearedAlpha) * coveragePerAlpha, 0.0, 1.0);
}
