#include "distance.glsl"
#include "blend.glsl"

option bool AUTOFOCUS;

uniform sampler2D focusState;
// Focus distance, half the sharp range, 1 / the distance over which blur grows, and the largest radius.
uniform vec4 lens;

float currentFocus() {
  return AUTOFOCUS ? fetchSurface(focusState, vec2(0.0)).a : lens.x;
}

// The radius of the circle of confusion, in texels of the blur. Negative in front of the focus.
float fetchConfusion(vec2 texel, float focus) {
  float offset = fetchDistance(texel) - focus;
  float defocus = clamp((offset - clamp(offset, -lens.y, lens.y)) * lens.z, -1000.0, 1000.0);
  return lens.w * defocus * inversesqrt(1.0 + defocus * defocus);
}
