// A ghost is an image of the aperture, so each light becomes a disc. Its rim is a little brighter, as a real one's is.
#include "lights.glsl"
#include "tame.glsl"

// In texels: between the rings of taps, and around the level's own.
uniform float ringGap;
uniform float discMargin;

const int RINGS = 3;
const float RIM_WEIGHT = 1.3;
// Of all taps.
const float TOTAL_WEIGHT = 42.4;
const float SIXTH_TURN = 1.04719755;

vec4 shade(vec2 uv) {
  vec2 center = uv * targetSize - discMargin;
  vec3 sum = lightAt(center);
  for (int ring = 1; ring <= RINGS; ring++) {
    vec2 turn = vec2(cos(SIXTH_TURN / float(ring)), sin(SIXTH_TURN / float(ring)));
    vec2 offset = vec2(float(ring) * ringGap, 0.0);
    vec3 around = vec3(0.0);
    for (int i = 0; i < 3 * ring; i++) {
      around += lightAt(center + offset) + lightAt(center - offset);
      offset = offset.x * turn + offset.y * vec2(-turn.y, turn.x);
    }
    sum += around * (ring == RINGS ? RIM_WEIGHT : 1.0);
  }
  return vec4(tamed(sum / TOTAL_WEIGHT), 1.0);
}
