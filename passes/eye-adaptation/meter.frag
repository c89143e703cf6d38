// One cell of the meter: the weight of its samples in r, their mean log luminance in a.
#include "../scene/scene.glsl"

// The centre, and half the size, of the measured rectangle.
uniform vec4 region;
// How fast weight falls off from the centre, and the distance at which it ends.
uniform vec2 falloff;
uniform float blackLevel;

vec4 shade(vec2 uv) {
  float sum = 0.0;
  float total = 0.0;
  for (int y = 0; y < 6; y++) {
    for (int x = 0; x < 6; x++) {
      vec2 offset = 2.0 * (uv + (vec2(float(x), float(y)) - 2.5) / (6.0 * targetSize)) - 1.0;
      vec4 scene = fetchScene(insideScene(floor((region.xy + offset * region.zw) * sceneSize)), 1.0);
      float luminance = dot(scene.rgb, lumaWeights) / max(scene.a, 0.001);
      float lit = clamp(luminance / max(blackLevel, 1e-12) - 1.0, 0.0, 1.0);
      float weight = scene.a * lit * exp(-falloff.x * dot(offset, offset)) * step(length(offset), falloff.y);
      sum += weight * log2(max(luminance, 1e-12));
      total += weight;
    }
  }
  return vec4(vec3(total), sum / max(total, 1e-12));
}
