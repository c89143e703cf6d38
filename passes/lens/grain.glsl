#include "../pixel.glsl"

option bool LARGE_GRAIN;

uniform float grainStrength;
uniform float grainsInAPixel;
uniform float grainSeed;
// The display's peak. Grain fades towards it and towards black, so that clipping cannot shift its mean.
uniform float grainCeiling;

extend finish with addGrain;

// A hash from -1 to 1. Its factors are irrational numbers, so that neither rows, columns nor frames repeat.
float noiseAt(vec2 cell) {
  vec2 seeds = fract(cell.x * vec2(0.7548777, -0.3027756) + cell.y * vec2(0.5698403, 0.4142136) + grainSeed * vec2(0.618034, 0.324718));
  float mixed = fract((seeds.x + 11.0) * (seeds.y + 7.0) * 37.0);
  return 2.0 * fract((mixed + 3.0) * (seeds.x + seeds.y + 17.0) * 5.0) - 1.0;
}

float blendNoise(vec2 at) {
  vec2 cell = floor(at);
  vec2 fraction = at - cell;
  vec4 weights = vec4(1.0 - fraction.x, fraction.x, 1.0 - fraction.x, fraction.x) * vec4(vec2(1.0 - fraction.y), vec2(fraction.y));
  vec4 corners = vec4(noiseAt(cell), noiseAt(cell + vec2(1.0, 0.0)), noiseAt(cell + vec2(0.0, 1.0)), noiseAt(cell + 1.0));
  // Dividing by the weights' length keeps the lattice from showing.
  return dot(corners, weights) / length(weights);
}

Pixel addGrain(Pixel current, vec2 uv) {
  vec2 at = texelAt(uv) + tileCorner;
  float noise = LARGE_GRAIN ? blendNoise(at * grainsInAPixel) : noiseAt(at);
  // Grain is strongest in the mid-tones.
  float level = largest(current.color.rgb);
  float reach = clamp((grainCeiling - level) / (level + 1e-6), 0.0, 1.0 / (1.0 + 2.0 * level));
  current.color.rgb *= 1.0 + reach * clamp(grainStrength * noise, -1.0, 1.0);
  return current;
}
