// What the stages hand to one another in the full-size draw. Each takes a pixel, changes it, and returns it.
#include "picture.glsl"
#include "display.glsl"

// Whether the page shows through the picture.
option bool SEE_THROUGH;

// Adreno keeps the members of a struct at 16 bits, so the pixel's place travels beside it.
struct Pixel {
  // As the host drew it, and how much that differs from the pixels beside it.
  vec4 drawn;
  float contrast;
  // What the canvas would have held, where the host gives that.
  vec4 codes;
  // The scene's own light there, exposed, before any stage changed it.
  vec4 sharp;
  // The picture so far. In `light` it is premultiplied, and in `finish` it is not.
  vec4 color;
  // What the depth of field made of `sharp`, and how much of it that has replaced.
  vec4 defocused;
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
slot Pixel light(Pixel current, vec2 uv);
// What happens to display light, after it.
slot Pixel finish(Pixel current, vec2 uv);
// What happens to the premultiplied signal.
slot vec4 send(vec4 signal, vec2 uv, float keepsCodes);

// The light that bloom adds there.
slot vec3 glowAt(vec3 none, vec2 uv);
// The premultiplied signal of a pixel that needs none of those steps, or else a negative alpha. It may be known from the
// canvas's codes, before the light is read, or from that light.
slot vec4 signalFromCodes(vec4 unknown, vec4 codes, vec3 glow);
slot vec4 signalFromLight(vec4 unknown, Pixel current);

// A blurred lamp covers little of a pixel. Beyond this level, its light spills onto the rest.
const float COVERED_LIMIT = 2.0;

// Whether the glow would move a pixel that shows about this light by an eighth of a code, or a quarter under a steep curve.
bool showsGlow(vec3 glow, vec3 light) {
  return largest(glow) > 0.00004 + 0.001 * least(light);
}

// Hands this share of the light that is too much for the pixel's alpha to its glow.
Pixel spill(Pixel current, float share) {
  float open = max(1.0 - current.color.a, LEAST_ALPHA);
  float spilt = share * (1.0 - min(COVERED_LIMIT * current.color.a / (open * largest(current.color.rgb) + 1e-9), 1.0));
  current.glow += current.color.rgb * (spilt / open);
  current.color.rgb *= 1.0 - spilt;
  return current;
}

// For `finish`: lays something that keeps its codes over the picture.
Pixel layOver(Pixel current, vec4 top) {
  float alpha = mix(current.color.a, 1.0, top.a);
  current.color = vec4(mix(current.color.rgb, top.rgb, SEE_THROUGH ? top.a / max(alpha, 1e-9) : top.a), alpha);
  current.keepsCodes = max(current.keepsCodes, top.a);
  return current;
}
