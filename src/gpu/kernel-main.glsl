// Comes last in every kernel.

vec4 shadeTexel(vec2 uv) {
  vec4 value = vec4(0.0);
  if (PACK_OUTPUT) {
    vec2 at = uv * targetSize;
    vec4 texel = shade((floor(at) + 0.5) / targetSize);
    value = fract(at.x) < 0.5 ? packColor(texel.rgb) : packScalar(texel.a);
  } else {
    value = shade(HOST_OUTPUT ? upright(uv) : uv);
  }
  return value;
}
