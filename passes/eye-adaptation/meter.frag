// One cell of the averaging meter: the weight of its samples in r, their mean log luminance in a.
#include "subject.glsl"

// Of the measured rectangle, as fractions of the picture.
uniform vec2 regionCenter;
uniform vec2 regionHalfSize;
// How fast weight falls off from the centre, and the distance at which it ends.
uniform float falloff;
uniform float regionRadius;

vec4 shade(vec2 uv) {
  float sum = 0.0;
  float total = 0.0;
  for (int y = 0; y < 6; y++) {
    for (int x = 0; x < 6; x++) {
      vec2 offset = 2.0 * (uv + (vec2(float(x), float(y)) - 2.5) / (6.0 * targetSize)) - 1.0;
      vec4 scene = exposeFinite(withOpacity(fetchDrawn(insideScene(floor((regionCenter + offset * regionHalfSize) * sceneSize)))));
      float luminance = dot(scene.rgb, lumaWeights) / max(scene.a, 0.001);
      float weight = subjectWeight(luminance, scene.a) * exp(-falloff * dot(offset, offset)) * step(length(offset), regionRadius);
      sum += weight * log2(max(luminance, 1e-12));
      total += weight;
    }
  }
  return vec4(vec3(total), sum / max(total, 1e-12));
}
