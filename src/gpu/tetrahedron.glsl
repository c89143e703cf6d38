// Tetrahedral interpolation walks from a cell's near corner to its far one, along the axes in order of
// their fractions. Where fractions tie, the corner in doubt has no weight.

vec3 secondCorner(vec3 fraction) {
  return step(vec3(largest(fraction)), fraction);
}

vec3 thirdCorner(vec3 fraction) {
  return 1.0 - step(fraction, vec3(least(fraction)));
}

vec3 blendCorners(vec3 fraction, vec3 first, vec3 second, vec3 third, vec3 fourth) {
  float high = largest(fraction);
  float low = least(fraction);
  float middle = max(min(fraction.x, fraction.y), min(max(fraction.x, fraction.y), fraction.z));
  return first * (1.0 - high) + second * (high - middle) + third * (middle - low) + fourth * low;
}
