// The GPU side of src/color/frostbite.ts and ictcp.ts.
#include "../../src/gpu/transfer.glsl"

uniform mat3 rec709ToLms;
uniform mat3 lmsToRec709;
uniform mat3 lmsToIctcp;
uniform mat3 ictcpToLms;
uniform float hueShift;

// Takes linear Rec.709 whose 1.0 is 10000 nits.
vec3 toIctcp(vec3 c) {
  return lmsToIctcp * linearToPq(rec709ToLms * c);
}

vec3 fromIctcp(vec3 c) {
  return lmsToRec709 * pqToLinear(ictcpToLms * c);
}

vec3 shoulder(vec3 x) {
  return piecewise(x, 0.25, x, 1.0 - 0.75 * exp(min(0.25 - x, vec3(0.0)) / 0.75));
}

vec3 frostbiteToneMap(vec3 c) {
  vec3 original = toIctcp(0.01 * c);
  float chromaKept = pow(max(1.0 - smoothstep(0.3, 1.0, original.x), 1e-20), 1.3);
  vec3 paled = 100.0 * fromIctcp(vec3(original.x, original.yz * chromaKept));

  float top = max(largest(paled), 1e-9);
  vec3 sameHue = paled * (shoulder(vec3(top)) / top);
  vec3 perChannel = max(shoulder(paled), min(sameHue, vec3(0.0)) - 0.1);
  vec3 compressed = toIctcp(0.01 * mix(sameHue, perChannel, hueShift));

  float restored = 0.3 * (1.0 - smoothstep(0.5, 1.0, original.x));
  vec2 chroma = mix(compressed.yz, original.yz * (compressed.x / max(original.x, 0.001)), restored);
  return 100.0 * fromIctcp(vec3(compressed.x, chroma));
}
