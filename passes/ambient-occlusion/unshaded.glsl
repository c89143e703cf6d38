// The kept look changes the canvas's picture as the light has changed, so it needs the light that the host drew.
#include "../canvas-picture.glsl"
#include "../picture.glsl"

uniform sampler2D unshadedColor;

extend asHostDrew with unshade;

vec4 unshade(vec4 light, vec2 texel) {
  vec3 unshaded = makeFinite(texelFetch(unshadedColor, ivec2(hostTexel(texel)), 0)).rgb;
  return vec4(light.rgb * (unshaded + 1e-9) / (fetchDrawn(texel).rgb + 1e-9), light.a);
}
