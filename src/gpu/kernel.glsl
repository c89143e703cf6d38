// Comes first in every shader file. A kernel defines `vec4 shade(vec2 uv)`.

option bool Y_DOWN;
option bool PACKED;
option bool PRECISE_PACKED;
option bool PACK_OUTPUT;
option bool SMALL_FLOAT_OUTPUT;
option bool HOST_OUTPUT;

// Of the area being drawn, in texels.
uniform vec2 targetSize;
// Its corner and size, as fractions of the viewport.
uniform vec4 drawArea;

// A kernel that extends this draws sprites. It moves a corner of a triangle around the unit circle to the target's uv.
// There, and in `once` values, it may read which sprite this is. `shade` is given a place in that triangle.
slot vec2 place(vec2 corner);
pixel float spriteIndex;

// Kernels and surfaces count rows from the bottom of the picture, so that all back ends round alike.
// This converts to and from the host's own targets.
vec2 upright(vec2 uv) {
  return Y_DOWN ? vec2(uv.x, 1.0 - uv.y) : uv;
}

float largest(vec3 c) {
  return max(c.r, max(c.g, c.b));
}

float least(vec3 c) {
  return min(c.r, min(c.g, c.b));
}

// Common hardware drops the bits of a mantissa that its target lacks, which darkens. `lastPlace` is the least that it keeps.
float roundBits(float x, int lastPlace) {
  return intBitsToFloat((floatBitsToInt(x) + (lastPlace >> 1)) & -lastPlace);
}

// Without float targets, a texel is two RGBA8 texels: Ward's RGBE colour, then the fourth channel
// as a signed 24-bit mantissa and an exponent.
vec4 packColor(vec3 c) {
  float exponent = clamp(ceil(log2(max(largest(c), 1e-30))), -127.0, 127.0);
  return vec4(c * exp2(-exponent), (exponent + 128.0) / 255.0);
}

vec4 packScalar(float x) {
  float exponent = clamp(ceil(log2(max(abs(x), 1e-30))), -127.0, 127.0);
  float mantissa = floor(clamp(x * exp2(-exponent), -1.0, 1.0) * 4194304.0 + 0.5) + 4194304.0;
  vec3 bytes = mod(floor(mantissa / vec3(65536.0, 256.0, 1.0)), 256.0);
  return vec4(bytes, exponent + 128.0) / 255.0;
}

vec4 fetchPacked(sampler2D surface, ivec2 texel) {
  ivec2 at = texel * ivec2(2, 1);
  vec4 color = texelFetch(surface, at, 0);
  vec4 bytes = floor(texelFetch(surface, at + ivec2(1, 0), 0) * 255.0 + 0.5);
  float mantissa = dot(bytes.rgb, vec3(65536.0, 256.0, 1.0)) / 4194304.0 - 1.0;
  return vec4(color.rgb * exp2(floor(color.a * 255.0 + 0.5) - 128.0), mantissa * exp2(bytes.a - 128.0));
}

// Reads a `half` or `glow` surface. `texel` must be inside it.
vec4 fetchTexel(sampler2D surface, ivec2 texel) {
  return PACKED ? fetchPacked(surface, texel) : texelFetch(surface, texel, 0);
}

vec4 fetchSurface(sampler2D surface, vec2 texel) {
  return fetchTexel(surface, ivec2(texel));
}

// Reads a `float` surface.
vec4 fetchPrecise(sampler2D surface, vec2 texel) {
  return PRECISE_PACKED ? fetchPacked(surface, ivec2(texel)) : texelFetch(surface, ivec2(texel), 0);
}

vec4 sampleSurface(sampler2D surface, vec2 uv) {
  vec4 value = vec4(0.0);
  if (PACKED) {
    vec2 size = vec2(textureSize(surface, 0)) * vec2(0.5, 1.0);
    vec2 at = clamp(uv * size - 0.5, vec2(0.0), size - 1.0);
    vec2 low = floor(at);
    vec2 high = ceil(at);
    vec2 fraction = at - low;
    value = mix(
      mix(fetchSurface(surface, low), fetchSurface(surface, vec2(high.x, low.y)), fraction.x),
      mix(fetchSurface(surface, vec2(low.x, high.y)), fetchSurface(surface, high), fraction.x),
      fraction.y
    );
  } else {
    value = textureLod(surface, uv, 0.0);
  }
  return value;
}
