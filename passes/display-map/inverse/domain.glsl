// The inverse LUT is indexed by each channel's own inverse shoulder, in which the tone mapper is nearly straight.
#include "../frostbite.glsl"

// SDR white is taken as this much of the peak, half a code short of it, which the tone mapper reaches at 4.2.
const float REACHED = 0.996;
const float ROOT_OF_TOP = 2.04351;

vec3 inverseShoulder(vec3 y) {
  return piecewise(y, 0.25, y, 0.25 - 0.75 * log((1.0 - min(y, vec3(REACHED))) / 0.75));
}
