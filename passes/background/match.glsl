// Adds what the tone mapper took from the background, as far as the pixel is background. It does so in sRGB codes, so
// that the result is the same whether or not those are baked into the LUT.
#include "restore.glsl"
#include "../../src/gpu/transfer.glsl"

// Whether the tone mapper gives codes already.
option bool GIVEN_CODES;

// The inverse of the background's colour as scene light, and that colour as codes.
uniform vec3 perRestoredColor;
uniform vec3 typedBackground;
// Just above the display's peak, so that a background that is there already has some room.
uniform float matchCeiling;

once vec3 correction = measureCorrection();
once vec3 perRoom = measureRoom();

extend finish with matchBackground;

vec3 toCodes(vec3 shown) {
  return GIVEN_CODES ? shown : linearToSrgb(shown);
}

vec3 fromCodes(vec3 codes) {
  return GIVEN_CODES ? codes : srgbToLinear(codes);
}

vec3 measureCorrection() {
  return typedBackground - toCodes(display(restoredColor));
}

vec3 measureRoom() {
  return 1.0 / (matchCeiling - typedBackground + correction);
}

Pixel matchBackground(Pixel current, vec2 uv) {
  vec3 background = SEE_THROUGH ? current.background / max(current.color.a, 1e-4) : current.background;
  if (largest(background) > 0.0) {
    vec3 codes = toCodes(current.color.rgb);
    // The correction fades as glow lifts the pixel to the peak.
    vec3 room = clamp((matchCeiling - codes) * perRoom, 0.0, 1.0);
    current.color.rgb = fromCodes(max(codes + correction * room * clamp(background * perRestoredColor, 0.0, 1.0), vec3(0.0)));
  }
  return current;
}
