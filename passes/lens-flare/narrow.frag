// Shrinks the lights in width, with a tent filter, which gives a texel the same total weight wherever it lies. Each row is
// the mean of two, so that a small light's streak keeps its peak as it moves. That shifts it down by half a row.
#include "lights.glsl"

// The level's texels, for each of the target's.
uniform float narrowBy;

vec4 shade(vec2 uv) {
  vec2 center = uv * targetSize * vec2(narrowBy, 1.0);
  vec3 sum = vec3(0.0);
  for (int x = int(center.x - narrowBy); x <= int(center.x + narrowBy); x++) {
    float at = float(x) + 0.5;
    sum += lightAt(vec2(at, center.y + 0.5)) * max(1.0 - abs(at - center.x) / narrowBy, 0.0);
  }
  return vec4(sum / narrowBy, 1.0);
}
