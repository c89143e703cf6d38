// Blends four bilinear taps at the corners of a rectangle.
vec4 sampleCorners(sampler2D surface, vec2 low, vec2 high, vec2 fraction) {
  return mix(
    mix(sampleSurface(surface, low), sampleSurface(surface, vec2(high.x, low.y)), fraction.x),
    mix(sampleSurface(surface, vec2(low.x, high.y)), sampleSurface(surface, high), fraction.x),
    fraction.y
  );
}
