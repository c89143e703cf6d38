#include "../picture.glsl"

uniform float blackLevel;

// Transparent and black pixels tell the meter nothing.
float subjectWeight(float luminance, float alpha) {
  return alpha * clamp(luminance / max(blackLevel, 1e-12) - 1.0, 0.0, 1.0);
}
