// Comes last in every kernel.

// R11G11B10 keeps 6, 6 and 5 bits of each mantissa. three r183 cannot cast a vector's bits on its WebGL2 back end.
vec3 roundToSmallFloats(vec3 c) {
  return vec3(roundBits(c.r, 131072), roundBits(c.g, 131072), roundBits(c.b, 262144));
}

vec4 shadeTexel(vec2 uv) {
  vec4 value = vec4(0.0);
  if (PACK_OUTPUT) {
    vec2 at = uv * targetSize;
    vec4 texel = shade((floor(at) + 0.5) / targetSize);
    value = fract(at.x) < 0.5 ? packColor(texel.rgb) : packScalar(texel.a);
  } else {
    value = shade(uv);
    if (SMALL_FLOAT_OUTPUT) {
      value.rgb = roundToSmallFloats(value.rgb);
    }
  }
  return value;
}

// From a place in the area being drawn to clip space.
vec4 placeCorner(vec2 uv) {
  vec2 clip = 2.0 * (drawArea.xy + place(uv) * drawArea.zw) - 1.0;
  return vec4(clip.x, Y_DOWN && !HOST_OUTPUT ? -clip.y : clip.y, 0.0, 1.0);
}
