// Spreads the lights along their rows, as the cylinder of an anamorphic lens does.

uniform sampler2D streakLights;

// In texels, to either side.
const float REACH = 15.0;

vec4 shade(vec2 uv) {
  vec2 texel = floor(uv * targetSize);
  vec3 sum = vec3(0.0);
  for (int x = int(max(texel.x - REACH, 0.0)); x <= int(min(texel.x + REACH, targetSize.x - 1.0)); x++) {
    float left = 1.0 - abs(float(x) - texel.x) / (REACH + 1.0);
    sum += fetchSurface(streakLights, vec2(float(x), texel.y)).rgb * (left * left * left);
  }
  // That is the sum of the weights.
  return vec4(sum * (2.0 / (REACH + 1.0)), 1.0);
}
