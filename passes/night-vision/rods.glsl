// How far the eye sees with its rods: the scotopic view of Wolfgang Engel's "Post-Processing Pipeline".
#include "../pixel.glsl"

uniform float nightIntensity;
uniform float nightStartLuminance;

once float darkness = measureDarkness();

// Between these exposed levels, a light becomes bright enough for the cones to see its colour.
const float CONES_START = 0.7;
const float CONES_ALONE = 3.0;

float measureDarkness() {
  return nightIntensity * smoothstep(0.0, log2(10.0), log2(nightStartLuminance / adaptedLuminance(0.18)));
}

float rodWeight(vec3 exposed) {
  return darkness * (1.0 - smoothstep(CONES_START, CONES_ALONE, largest(exposed)));
}
