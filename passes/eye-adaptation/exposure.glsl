option bool ADAPT;

uniform sampler2D adaptation;
// The least and greatest adapted exposure, and the gain on top.
uniform vec3 exposureTerms;

float adaptedLuminance() {
  float adapted = fetchSurface(adaptation, vec2(16.0, 0.0)).a;
  return adapted > 0.0 ? adapted : 0.18;
}

float currentExposure() {
  return exposureTerms.z * (ADAPT ? min(max(0.18 / adaptedLuminance(), exposureTerms.x), exposureTerms.y) : 1.0);
}
