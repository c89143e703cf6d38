// Exposes a pixel for the mean of what lies near it, both in the picture and in level. What is across an edge differs
// too much in level to count, so there is no halo.
#include "../picture.glsl"
#include "knots.glsl"

uniform sampler2D levelGrid;
uniform float pageCount;
uniform float rowHeight;

extend localGain with readGain;

float readGain(float gain, vec3 color, vec2 uv) {
  float height = min(heightOf(color), pageCount - 0.001);
  float page = floor(height);
  float row = clamp(uv.y * pageSize.y, 0.5, pageSize.y - 0.5) + page * pageSize.y;
  vec4 gains = sampleSurface(levelGrid, vec2(uv.x, row * rowHeight));
  return gain * mix(gains.r, gains.g, height - page);
}
