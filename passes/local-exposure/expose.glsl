#include "../pixel.glsl"

extend light with exposeLocally;

Pixel exposeLocally(Pixel current) {
  current.color.rgb *= localGain(1.0, current.color.rgb, current.uv);
  return current;
}
