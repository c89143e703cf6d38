// A canvas can hold more colour than its alpha accounts for, as when a shader writes an alpha of 0. No straight colour
// stands for that, so it goes round the chain.
#include "../../pixel.glsl"
#include "read.glsl"

extend send with addSurplus;

vec4 addSurplus(vec4 signal, vec2 uv, float keepsCodes) {
  vec4 stored = fetchCodes(signal, texelAt(uv));
  vec3 surplus = STRAIGHT_CODES ? stored.rgb * step(signal.a, 0.0) : max(stored.rgb - stored.a, vec3(0.0));
  return vec4(signal.rgb + surplus * (min(expose(vec4(1.0)).r, 1.0) * (1.0 - keepsCodes)), signal.a);
}
