// The two LUT slots, after the tone mapper. A legacy LUT sees the colour as SDR would show it, and a camera LUT sees the scene.
// The result is then brightened as the colour was.
#include "../luts.glsl"
#include "lut.glsl"

uniform sampler2D firstLegacyLut;
uniform sampler2D secondLegacyLut;
// Of the first and the second.
uniform vec2 legacyWeights;

extend displayLut with applyLegacyLuts;

vec3 applyLegacyLut(sampler2D lut, vec3 sdr, vec3 scene) {
  return applyLut(lut, takesCameraLog(lut) ? scene : sdr, 1.0);
}

vec3 applyLegacyLuts(vec3 color, vec3 scene, float overSdr, float headroom) {
  vec3 graded = color;
  if (legacyWeights.x > 0.0) {
    graded += (applyLegacyLut(firstLegacyLut, color / overSdr, scene) * min(overSdr, headroom) - color) * legacyWeights.x;
  }
  if (legacyWeights.y > 0.0) {
    graded += (applyLegacyLut(secondLegacyLut, color / overSdr, scene) * min(overSdr, headroom) - color) * legacyWeights.y;
  }
  return graded;
}
