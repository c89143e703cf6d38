// Reads the host's picture.

uniform sampler2D sceneColor;
uniform vec2 sceneSize;
uniform vec3 lumaWeights;

const float INFINITY_BITS = 2139095040.0;
const int HALF_MAX_BITS = 1199562752;
// White on any display, yet too dim for one stray pixel to flood the blurs.
const float OVERFLOW_LIGHT = 64.0;

ivec2 hostTexel(vec2 texel) {
  return ivec2(Y_DOWN ? vec2(texel.x, sceneSize.y - 1.0 - texel.y) : texel);
}

// Negatives become 0, and infinity becomes white. So does a NaN whose sign bit is clear, since some GPUs
// store an overflowed half float as one. It tests bits, as compilers may assume that no float is NaN.
vec4 exposeFinite(vec4 raw, float exposure) {
  ivec4 bits = floatBitsToInt(raw);
  vec4 finite = intBitsToFloat(clamp(bits, ivec4(0), ivec4(HALF_MAX_BITS)));
  bool overflowed = largest(vec3(bits.rgb)) >= INFINITY_BITS;
  return vec4(overflowed ? vec3(OVERFLOW_LIGHT) : min(finite.rgb * exposure, vec3(65000.0)), min(finite.a, 1.0));
}

// Premultiplied, exposed and finite. `texel` must be inside the picture.
vec4 fetchScene(vec2 texel, float exposure) {
  return exposeFinite(texelFetch(sceneColor, hostTexel(texel), 0), exposure);
}

vec2 insideScene(vec2 texel) {
  return clamp(texel, vec2(0.0), sceneSize - 1.0);
}
