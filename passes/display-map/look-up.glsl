// Reads the baked LUT: from exposed light to display light whose 1.0 is SDR white.
#include "atlas.glsl"
#include "shaper.glsl"
#include "../../src/gpu/transfer.glsl"

option bool MAP;
option bool CLIP_CHANNELS;
option bool CHANGE_GAMUT;

// 0: none. 1: from the Rec.709 curve. 2: from sRGB's. It is too steep near black to bake.
option int SCENE_TO_SCREEN;

uniform sampler2D bakedLut;
// The LUT is stored in the working primaries. These lead to Rec.709, and to the primaries that it is fitted in.
uniform mat3 storedToRec709;
uniform mat3 toFitted;
// Paper white over the peak. The peak, and the most that may come out, over SDR white. The screen's gamma.
uniform vec4 lookUpTerms;

vec3 lookUp(vec3 exposed) {
  vec3 c = softSquare(sampleAtlas(bakedLut, toIndex(exposed * lookUpTerms.x))) * lookUpTerms.y;
  if (SCENE_TO_SCREEN > 0) {
    c = storedToRec709 * c;
    c = sign(c) * power(SCENE_TO_SCREEN == 1 ? linearToRec709(abs(c)) : linearToSrgb(abs(c)), lookUpTerms.w);
  }
  c = max(CHANGE_GAMUT ? toFitted * c : c, vec3(0.0));
  return CLIP_CHANNELS ? min(c, vec3(lookUpTerms.z)) : c * (lookUpTerms.z / max(largest(c), lookUpTerms.z));
}
