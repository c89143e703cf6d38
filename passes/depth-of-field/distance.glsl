#include "../scene/scene.glsl"

option bool LOG_DEPTH;

uniform sampler2D sceneDepth;
uniform vec4 depthTerms;

// World units along the camera's axis. depth-terms.ts derives the four terms.
float fetchDistance(vec2 texel) {
  float depth = texelFetch(sceneDepth, hostTexel(texel), 0).r;
  vec2 line = depthTerms.xz * depth + depthTerms.yw;
  return LOG_DEPTH ? exp2(line.x) + depthTerms.w : line.x / max(line.y, 1e-12);
}
