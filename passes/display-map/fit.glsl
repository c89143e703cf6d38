// What is too steep to bake: a TV's contrast, and the edges of the display's range.
#include "../display.glsl"
#include "../../src/gpu/transfer.glsl"

option bool CLIP_CHANNELS;
// Whether the light is GT7's, which is yet to get its toe's power and its ceiling.
option bool ENDS_GT7;
option bool CHANGE_GAMUT;
option bool FITS_CODES;
option bool SCENE_TO_SCREEN;
// Whether the TV's signal has the Rec.709 curve, and not sRGB's.
option bool REC709_SIGNAL;

// From the tone mapper's primaries to Rec.709, and on to the primaries that the light is fitted in.
uniform mat3 mappedToRec709;
uniform mat3 toFitted;
uniform float screenGamma;
// Over SDR white.
uniform float mappedCeiling;
uniform float mostLight;

extend display with fitDisplay;

vec3 fitDisplay(vec3 mapped) {
  vec3 c = ENDS_GT7 ? min(power(mapped, GT7_TOE_POWER), vec3(mappedCeiling)) : mapped;
  if (SCENE_TO_SCREEN) {
    c = mappedToRec709 * c;
    c = sign(c) * power(REC709_SIGNAL ? linearToRec709(abs(c)) : linearToSrgb(abs(c)), screenGamma);
  }
  if (FITS_CODES) {
    // sRGB is a power curve less 0.055, so this scales the light too.
    float scale = CLIP_CHANNELS ? 1.0 : clamp(1.0 / (largest(c) * (1.0 / 1.055) + 0.055 / 1.055), 0.0, 1.0);
    c = clamp(c * scale + (0.055 * scale - 0.055), 0.0, 1.0);
  } else {
    c = max(CHANGE_GAMUT ? toFitted * c : c, vec3(0.0));
    c = CLIP_CHANNELS ? min(c, vec3(mostLight)) : c * (mostLight / max(largest(c), mostLight));
  }
  return c;
}
