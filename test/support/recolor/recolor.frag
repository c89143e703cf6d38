#include "../../../passes/picture.glsl"

uniform mat4 recolorMatrix;
uniform float recolorAmount;

// The picture, mirrored, with its channels mixed.
vec4 shade(vec2 uv) {
  vec4 drawn = fetchDrawn(texelAt(vec2(1.0 - uv.x, uv.y)));
  mat4 mixer = mat4(vec4(1.0, 0.0, 0.0, 0.0), vec4(0.0, 1.0, 0.0, 0.0), vec4(0.25, 0.0, 1.0, 0.0), vec4(0.0));
  mixer = recolorMatrix * mixer;
  mixer[3] = vec4(0.0, 0.0, 0.0, 1.0);
  return mix(drawn, mixer * drawn, recolorAmount);
}
