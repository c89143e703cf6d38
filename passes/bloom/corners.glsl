// Blends four bilinear taps at the corners of a rectangle.
vec4 sampleCorners(sampler2D surface, vec2 low, vec2 high, vec2 share) {
  return mix(
    mix(sampleSurface(surface, low), sampleSurface(surface, vec2(high.x, low.y)), share.x),
    mix(sampleSurface(surface, vec2(low.x, high.y)), sampleSurface(surface, high), share.x),
    share.y
  );
}
