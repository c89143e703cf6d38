// Halves the picture with the binomial filter 1 3 3 1, in four bilinear taps.
#include "../filters.glsl"

uniform sampler2D finer;
uniform vec2 finerSize;

vec4 shade(vec2 uv) {
  vec2 low = (2.0 * uv * targetSize - 0.75) / finerSize;
  vec2 high = (2.0 * uv * targetSize + 0.75) / finerSize;
  return sampleCorners(finer, low, high, vec2(0.5));
}
