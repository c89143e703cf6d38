// What every effect may read, by these names, and what `colorAt` is made of.
#include "camera.glsl"

uniform float seconds;
pixel vec2 viewSize;

// An effect also runs on the parts of a pixel that are kept apart, the flat background and the glow over the page, and
// its neighbours are then those of that part.
// With an alpha of 0, neighbours are the picture's. With 1 they are this colour, times the level of the flat background
// where the picture is opaque.
pixel vec4 neighborsPart;
// Whether the fourth channel of the picture so far is alpha.
option bool NEIGHBORS_HAVE_ALPHA;

vec4 sampleNeighbor(sampler2D picture, vec2 uv) {
  vec4 texel = sampleSurface(picture, uv);
  vec3 part = neighborsPart.rgb * (NEIGHBORS_HAVE_ALPHA ? 1.0 : texel.a);
  return vec4(neighborsPart.a > 0.0 ? part : texel.rgb, NEIGHBORS_HAVE_ALPHA ? texel.a : 1.0);
}
