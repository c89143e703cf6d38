// Reads the baked LUT: from exposed light to display light whose 1.0 is SDR white.
#include "atlas.glsl"
#include "shaper.glsl"

option bool MAP;
option bool CLIP_CHANNELS;

uniform sampler2D bakedLut;
// Paper white over the peak. The peak, and the most that may come out, over SDR white.
uniform vec3 lookUpTerms;

vec3 lookUp(vec3 exposed) {
  vec3 c = softSquare(max(sampleAtlas(bakedLut, toIndex(exposed * lookUpTerms.x)), vec3(0.0))) * lookUpTerms.y;
  return CLIP_CHANNELS ? min(c, vec3(lookUpTerms.z)) : c * (lookUpTerms.z / max(largest(c), lookUpTerms.z));
}
