// The one full-size draw. Each step is compiled in only while it is on.
#include "scene/resample.glsl"
#include "night-vision/night-vision.glsl"
#include "depth-of-field/defocus.glsl"
#include "bloom/glow.glsl"
#include "grade/grade.glsl"
#include "display-map/look-up.glsl"
#include "encode/encode.glsl"

option bool RESAMPLE;
option bool NIGHT;
option bool CONVERT;

uniform mat3 workingToRec709;
// To the primaries and units of the output.
uniform mat3 conversion;

vec4 once() {
  return vec4(currentExposure(), NIGHT ? nightShare() : 0.0, DEFOCUS ? currentFocus() : 0.0, 0.0);
}

vec4 shade(vec2 uv) {
  vec2 texel = floor(uv * sceneSize);
  vec4 c = RESAMPLE ? resampleScene(uv, perDraw.x) : fetchScene(texel, perDraw.x);
  if (NIGHT) {
    c = loseAcuity(c, texel, perDraw.x, perDraw.y);
  }
  if (DEFOCUS) {
    c = defocus(c, uv, texel, perDraw.z);
  }
  c = addGlow(c, uv);
  vec3 light = NIGHT ? seeWithRods(c.rgb, perDraw.y) : c.rgb;
  if (GRADE) {
    light = gradeScene(workingToRec709 * light);
  }
  if (MAP) {
    light = lookUp(light);
  }
  if (CONVERT) {
    light = conversion * light;
  }
  return ENCODE ? encode(vec4(light, c.a), uv) : vec4(min(light * c.a, vec3(65000.0)), c.a);
}
