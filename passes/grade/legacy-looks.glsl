// The two LUT slots, after the tone mapper. A legacy look sees the colour as SDR would show it, and a camera look sees the scene.
// The result is then brightened as the colour was.
#include "../looks.glsl"
#include "look.glsl"

uniform sampler2D firstLegacyLut;
uniform sampler2D secondLegacyLut;
// Of the first and the second.
uniform vec2 legacyWeights;

extend displayLook with applyLegacyLooks;

vec3 applyLegacyLook(sampler2D lut, vec3 sdr, vec3 scene) {
  return applyLook(lut, takesCameraLog(lut) ? scene : sdr, 1.0);
}

vec3 applyLegacyLooks(vec3 color, vec3 scene, float overSdr, float headroom) {
  vec3 graded = color;
  if (legacyWeights.x > 0.0) {
    graded += (applyLegacyLook(firstLegacyLut, color / overSdr, scene) * min(overSdr, headroom) - color) * legacyWeights.x;
  }
  if (legacyWeights.y > 0.0) {
    graded += (applyLegacyLook(secondLegacyLut, color / overSdr, scene) * min(overSdr, headroom) - color) * legacyWeights.y;
  }
  return graded;
}
