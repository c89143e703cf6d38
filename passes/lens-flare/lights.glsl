// The lights that flare, from a level of the bloom's pyramid. The bright pass has put each pixel through the threshold: on
// this coarse grid, one would make a small light pulse as it crossed the texels.

uniform sampler2D lightLevel;
uniform vec2 lightLevelSize;
// In its texels. The level may reach a little past the view.
uniform vec2 litSize;

// A light fades out over this share of the picture's height as it leaves, so that its flare does not pop.
const float EDGE_FADE = 0.12;

vec3 lightAt(vec2 at) {
  vec4 bright = sampleSurface(lightLevel, at / lightLevelSize);
  vec2 inside = min(at, litSize - at);
  // The level has blurred a light at the very edge by about a texel.
  float fade = clamp((min(inside.x, inside.y) - 1.0) * (1.0 / (EDGE_FADE * litSize.y)), 0.0, 1.0);
  return bright.rgb * (bright.a * fade / (largest(bright.rgb) + 1e-9));
}
