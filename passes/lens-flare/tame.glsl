// Above this level, a flare grows with the root of its light, so that one strength serves a lamp and the sun.
const float TAME_LEVEL = 4.0;

vec3 tamed(vec3 light) {
  return light * inversesqrt(1.0 + largest(light) / TAME_LEVEL);
}
