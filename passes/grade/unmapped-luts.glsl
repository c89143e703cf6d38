// Runs the LUTs in a pass that has no tone mapper to do it.
#include "primaries.glsl"
#include "../luts.glsl"

extend display with applyLutsUnmapped;

vec3 applyLutsUnmapped(vec3 color) {
  return gradeToWorking * sceneLut(gradeFromWorking * color);
}
