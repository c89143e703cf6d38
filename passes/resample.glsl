// Resamples the scene in linear light. Catmull-Rom is sharp, but its negative lobes dig dark rings around
// highlights. So where contrast is high it gives way to a cubic that has none (Mitchell and Netravali's
// B = 0.5, C = 0), which also keeps the energy of a small bright feature.
#include "picture.glsl"
#include "canvas-picture.glsl"

// Whether the output's size differs from the scene's.
option bool RESAMPLE;

// What to resample: the scene's own exposed light, or the canvas's picture.
const int OF_LIGHT = 0;
const int OF_CANVAS_PICTURE = 1;

// x: Catmull-Rom, y: the soft cubic.
vec2 cubicWeights(float offset) {
  float x = abs(offset);
  float rest = 2.0 - x;
  vec2 inner = (vec2(1.5, 1.25) * x - vec2(2.5, 2.0)) * x * x + vec2(1.0, 0.8333333);
  return x < 1.0 ? inner : rest * rest * vec2(0.5 - 0.5 * x, rest / 12.0);
}

vec4 resample(vec2 uv, int source) {
  vec2 at = uv * sceneSize - 0.5;
  vec4 sharp = vec4(0.0);
  vec4 soft = vec4(0.0);
  vec4 low = vec4(65000.0);
  vec4 high = vec4(0.0);
  for (int y = -1; y < 3; y++) {
    for (int x = -1; x < 3; x++) {
      vec2 texel = floor(at) + vec2(float(x), float(y));
      vec2 weights = cubicWeights(texel.x - at.x) * cubicWeights(texel.y - at.y);
      vec4 value = source == OF_LIGHT ? fetchScene(insideScene(texel)) : canvasPictureAt(vec4(0.0), insideScene(texel));
      sharp += value * weights.x;
      soft += value * weights.y;
      low = min(low, value);
      high = max(high, value);
    }
  }
  float contrast = largest(high.rgb / (low.rgb + 0.02));
  return mix(clamp(sharp, low, high), soft, smoothstep(2.0, 5.0, contrast));
}
