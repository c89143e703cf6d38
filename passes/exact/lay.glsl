// Lays exact objects over the tone mapped picture.
#include "../pixel.glsl"

uniform mat3 exactToDisplay;
uniform float mostExactLight;

extend finish with layExact;

Pixel layExact(Pixel current, vec2 uv) {
  return layOver(current, vec4(clamp(exactToDisplay * current.exact.rgb, vec3(0.0), vec3(mostExactLight)), current.exact.a));
}
