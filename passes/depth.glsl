// The scene's depth. The chain sets these inputs for each view.
#include "picture.glsl"

option bool LOG_DEPTH;
option bool OVERLAID;

uniform sampler2D sceneDepth;
// Its texels, for each of the colour's.
uniform vec2 depthScale;
uniform float farDepth;
// Distance is a ratio of two straight lines in the stored depth. With LOG_DEPTH, it is 2 ^ numerator + logOffset.
uniform vec2 depthNumerator;
uniform vec2 depthDenominator;
uniform float logOffset;
uniform sampler2D overlay;

// Two draws of one surface agree on its distance to within this fraction.
const float DEPTH_TOLERANCE = 0.002;

float fetchDepth(sampler2D source, vec2 texel, vec2 scale) {
  return texelFetch(source, ivec2((hostTexel(texel) + 0.5) * scale), 0).r;
}

// World units along the camera's axis.
float toDistance(float depth) {
  float numerator = depthNumerator.x * depth + depthNumerator.y;
  return LOG_DEPTH ? exp2(numerator) + logOffset : numerator / max(depthDenominator.x * depth + depthDenominator.y, 1e-12);
}

float fetchDistance(vec2 texel) {
  return toDistance(fetchDepth(sceneDepth, texel, depthScale));
}

// How much of the texel was drawn over the scene, with no place in its depth.
float overlayCoverage(vec2 texel) {
  return OVERLAID ? texelFetch(overlay, ivec2(hostTexel(texel)), 0).a : 0.0;
}
