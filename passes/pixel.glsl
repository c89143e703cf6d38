// What the stages hand to one another in the full-size draw. Each takes a pixel, changes it, and returns it.
#include "picture.glsl"
#include "display.glsl"

// Whether the page shows through the picture.
option bool SEE_THROUGH;

struct Pixel {
  // Where it is in the view: from 0 to 1, and in texels of the scene.
  vec2 uv;
  vec2 texel;
  // As the host drew it, and how much that differs from the pixels beside it.
  vec4 drawn;
  float contrast;
  // The scene's own light there, exposed, before any stage changed it.
  vec4 sharp;
  // The picture so far. In `light` it is premultiplied, and in `finish` it is not.
  vec4 color;
  // How much of `sharp` the depth of field has replaced.
  float blurred;
  // Light that also falls where the scene does not cover the pixel.
  vec3 glow;
  // The part of `color` that is flat background, as scene light.
  vec3 background;
  // An object that skips the chain, with straight alpha.
  vec4 exact;
  // 1 where the pixel must keep its codes, and so gets no dither.
  float keepsCodes;
};

// What happens to exposed scene light, before the tone mapper.
slot Pixel light(Pixel current);
// What happens to display light, after it.
slot Pixel finish(Pixel current);
// What happens to the premultiplied signal, at this pixel of the output.
slot vec4 send(vec4 signal, vec2 place, float keepsCodes);

// For `finish`: lays something that keeps its codes over the picture.
Pixel layOver(Pixel current, vec4 top) {
  float alpha = mix(current.color.a, 1.0, top.a);
  current.color = vec4(mix(current.color.rgb, top.rgb, SEE_THROUGH ? top.a / max(alpha, 1e-9) : top.a), alpha);
  current.keepsCodes = max(current.keepsCodes, top.a);
  return current;
}
