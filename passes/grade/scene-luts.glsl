// The two LUT slots, before the tone mapper. Both are always there, so that a cross-fade compiles nothing.
#include "../luts.glsl"
#include "lut.glsl"

uniform sampler2D firstSceneLut;
uniform sampler2D secondSceneLut;
// Of the first and the second.
uniform vec2 sceneWeights;
// Paper white over 10000 nits.
uniform float pqUnit;

extend sceneLut with applySceneLuts;

vec3 applySceneLuts(vec3 color) {
  vec3 graded = color;
  if (sceneWeights.x > 0.0) {
    graded += (applyLut(firstSceneLut, color, pqUnit) - color) * sceneWeights.x;
  }
  if (sceneWeights.y > 0.0) {
    graded += (applyLut(secondSceneLut, color, pqUnit) - color) * sceneWeights.y;
  }
  return graded;
}
