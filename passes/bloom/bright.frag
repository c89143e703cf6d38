// The bright pass of Wolfgang Engel's "Post-Processing Pipeline". It runs on each pixel before they are
// averaged: the other way round, a highlight would pulse as it crossed the blocks.
#include "../marks.glsl"

// Whether alpha is to hold the level of fierce light. The glow's own limit cannot tell a lamp from the sun.
option bool KEEPS_FIERCE_LIGHT;

uniform float block;
// Pixels before the view's own, which line the blocks of a tile up with those of the next.
uniform vec2 padding;
uniform float threshold;
uniform float mostGlow;
uniform float inverseWhiteSquared;
// What counts of the glow of marked objects, of that of the others, and of all light.
uniform float markedWeight;
uniform float unmarkedWeight;
uniform float scatterWeight;

// The least that a mark with a glow of 1 gives.
const float MARKED_GLOW = 3.0;
// Keeps a marked object that is nearly black from glowing at full strength.
const float DARKEST_MARKED = 0.02;
// Light is fierce from this level up, and counts up to the next.
const float LEAST_FIERCE = 4.0;
const float MOST_FIERCE = 2000.0;

// The fraction of its light that a colour gives to the glow. It goes by the largest channel, so that all hues glow alike.
float glowingFractionOf(float level) {
  float excess = max(level * (1.0 + level * inverseWhiteSquared) - threshold, 0.0);
  return mostGlow * excess / ((mostGlow + excess) * level + 1e-9);
}

vec4 glowOf(vec3 color, vec2 texel) {
  float level = largest(color);
  float fraction = glowingFractionOf(level);
  float weight = fraction * unmarkedWeight;
  float scattered = scatterWeight;
  if (MARKED) {
    vec3 marks = fetchMarks(texel);
    // An edge pixel's light is mostly that of its brighter side, even if that covers one sample in four.
    weight *= 1.0 - min(4.0 * marks.b, 1.0);
    weight += marks.r * max(fraction, MARKED_GLOW / (level + DARKEST_MARKED)) * markedWeight;
    scattered *= 1.0 - min(marks.g, 1.0);
  }
  float fierce = KEEPS_FIERCE_LIGHT ? (weight > 0.0 ? clamp(level - LEAST_FIERCE, 0.0, MOST_FIERCE) : 0.0) : 0.0;
  return vec4(color * (weight + scattered), fierce);
}

vec4 shade(vec2 uv) {
  vec2 corner = floor(uv * targetSize) * block - padding;
  vec2 center = clamp(corner + 0.5 * block, vec2(0.5), sceneSize - 0.5) / sceneSize;
  // The out-of-focus layer varies slowly, so a block reads it once.
  vec4 blurred = blurAt(vec4(0.0), center);
  float sharpWeight = 1.0 - blurred.a;

  // A block that is wholly blurred has one colour.
  float count = sharpWeight < 0.001 ? 1.0 : block;
  vec4 sum = vec4(0.0);
  vec3 total = vec3(0.0);
  for (int y = 0; y < int(count); y++) {
    for (int x = 0; x < int(count); x++) {
      vec2 texel = insideScene(corner + vec2(float(x), float(y)));
      vec3 color = blurred.rgb;
      if (sharpWeight >= 0.001) {
        color += sharpWeight * fetchScene(texel).rgb;
      }
      sum += glowOf(color, texel);
      total += color;
    }
  }
  float perPixel = 1.0 / (count * count);
  // The glow is exposed as the block is.
  float gain = localGain(1.0, total * perPixel, center);
  return min(sum * (gain * perPixel), vec4(0.9 * HALF_MAX));
}
