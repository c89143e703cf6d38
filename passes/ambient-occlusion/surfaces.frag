// Gives each cell its distance, and how solid the surface there is.
#include "cells.glsl"
#include "see-through.glsl"

// Glass and smoke that write their depth neither cast shade nor take it, unless they are more opaque than this.
const float LEAST_SOLID = 0.7;

vec4 shade(vec2 uv) {
  vec2 texel = floor(floor(uv * targetSize) * cellSize);
  float depth = fetchDepth(sceneDepth, texel, depthScale);
  return storeCell(depth == farDepth ? 0.0 : smoothstep(LEAST_SOLID, 1.0, seeThroughOpacity(texel, 1.0)), toDistance(depth));
}
