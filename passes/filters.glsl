// Smooth ways to read a small surface.

// Blends four bilinear taps at the corners of a rectangle.
vec4 sampleCorners(sampler2D surface, vec2 low, vec2 high, vec2 fraction) {
  return mix(
    mix(sampleSurface(surface, low), sampleSurface(surface, vec2(high.x, low.y)), fraction.x),
    mix(sampleSurface(surface, vec2(low.x, high.y)), sampleSurface(surface, high), fraction.x),
    fraction.y
  );
}

// A cubic B-spline in four taps: Sigg and Hadwiger, "Fast Third-Order Texture Filtering". `at` is in texels.
vec4 sampleSpline(sampler2D surface, vec2 at, vec2 size) {
  vec2 base = floor(at - 0.5);
  vec2 t = at - 0.5 - base;
  vec2 s = 1.0 - t;
  vec2 second = (3.0 * t - 6.0) * t * t + 4.0;
  vec2 lower = s * s * s + second;
  vec2 upper = 6.0 - lower;
  return sampleCorners(surface, (base - 0.5 + second / lower) / size, (base + 1.5 + t * t * t / upper) / size, upper / 6.0);
}
