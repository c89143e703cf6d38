// Reads a scene that was drawn as it would be on a WebGL canvas: tone mapped, and blended as sRGB codes.
// src/gpu/webgl/canvas-materials.ts is the other half.
#include "../picture.glsl"
#include "../../src/gpu/transfer.glsl"

option bool PREMULTIPLIED_CODES;
option bool LINEAR_CODES;

// The light above white that one unit of alpha above 1 stands for.
uniform float lightPerAlpha;

extend decode with decodeCodes;
extend sourceLight with undoToneCurve;

// The slope of the sRGB curve's inverse at white: 2.4 / 1.055.
const float SLOPE_AT_WHITE = 2.275;

// How far above white the material's own light was.
float lightAboveWhite(float alpha) {
  return max(alpha - 1.0, 0.0) * lightPerAlpha;
}

vec4 decodeCodes(vec4 stored) {
  float alpha = PREMULTIPLIED_CODES ? clamp(max(stored.a, largest(stored.rgb)), 1e-6, 1.0) : 1.0;
  vec3 codes = stored.rgb / alpha;
  // Additive particles pile up as codes, which the curve would turn into a flood. Above white it is a straight line,
  // unless a material has said that the light is real.
  vec3 straight = 1.0 + max((codes - 1.0) * SLOPE_AT_WHITE, vec3(lightAboveWhite(stored.a)));
  vec3 linear = LINEAR_CODES ? codes : min(srgbToLinear(codes), straight);
  return vec4(min(linear * alpha, vec3(HALF_MAX)), PREMULTIPLIED_CODES ? alpha : stored.a);
}

vec3 undoToneCurve(vec3 exposed, vec2 texel) {
  vec4 stored = fetchStored(texel);
  float level = largest(decodeCodes(stored).rgb);
  // A tone curve shows no light above white at less than half of white.
  return exposed * max((min(level, 1.0) + lightAboveWhite(stored.a)) / max(level, 0.5), 1.0);
}
