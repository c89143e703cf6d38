#include "../pixel.glsl"

extend light with exposeLocally;

Pixel exposeLocally(Pixel current, vec2 uv) {
  current.color.rgb *= localGain(1.0, current.color.rgb, uv);
  return current;
}
