// Runs the LUTs in a pass that has no tone mapper to do it.
#include "primaries.glsl"
#include "../looks.glsl"

extend display with applyLooksUnmapped;

vec3 applyLooksUnmapped(vec3 color) {
  return gradeToWorking * sceneLook(gradeFromWorking * color);
}
