#include "../pixel.glsl"

uniform sampler2D glowMap;
// From the view's uv to the map's.
uniform vec2 glowScale;
uniform vec2 glowOffset;
// What is left of the picture after the scatter.
uniform float unscattered;

extend glowAt with readGlow;
extend light with addGlow;

vec3 readGlow(vec3 none, vec2 uv) {
  return sampleSurface(glowMap, uv * glowScale + glowOffset).rgb;
}

Pixel addGlow(Pixel current, vec2 uv) {
  current.color.rgb = current.color.rgb * unscattered + current.glow * current.color.a;
  return current;
}
