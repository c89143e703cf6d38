// Where the exposure is 1 and no glow shows, the canvas's own codes are the whole answer, and the light is not even read.
#include "develop.glsl"

extend signalFromCodes with keepCodes;

vec4 keepCodes(vec4 unknown, vec4 codes, vec3 glow) {
  bool isPlain = codes.a == 1.0 || largest(codes.rgb) + codes.a == 0.0;
  // A code's square is close to its light.
  bool isChanged = abs(expose(vec4(keptPaperWhite)).r - 1.0) > 0.001 || showsGlow(glow, codes.rgb * codes.rgb);
  return isPlain && !isChanged ? codes : unknown;
}
