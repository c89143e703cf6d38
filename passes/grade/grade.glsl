#include "live-grade.glsl"
#include "look.glsl"

option bool GRADE;
// What each slot holds. 0: nothing. 1: a look for the scene. 2: a legacy look, for the mapped picture.
option int FIRST_LOOK;
option int SECOND_LOOK;

uniform sampler2D firstLut;
uniform sampler2D secondLut;
// The weights of the two slots, and paper white over 10000 nits.
uniform vec3 lookTerms;

vec3 gradeScene(vec3 scene) {
  vec3 c = GRADE ? liveGrade(scene) : scene;
  vec3 first = FIRST_LOOK == 1 ? applyLook(firstLut, c, lookTerms.z) : c;
  vec3 second = SECOND_LOOK == 1 ? applyLook(secondLut, c, lookTerms.z) : c;
  return c + (first - c) * lookTerms.x + (second - c) * lookTerms.y;
}

// A legacy look sees the colour as SDR would show it. Its result is then brightened as the colour was.
vec3 gradeDisplay(vec3 c, float overSdr, float headroom) {
  float restored = min(overSdr, headroom);
  vec3 first = FIRST_LOOK == 2 ? applyLook(firstLut, c / overSdr, 1.0) * restored : c;
  vec3 second = SECOND_LOOK == 2 ? applyLook(secondLut, c / overSdr, 1.0) * restored : c;
  return c + (first - c) * lookTerms.x + (second - c) * lookTerms.y;
}
