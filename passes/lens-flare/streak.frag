// Spreads the lights along their rows, as the cylinder of an anamorphic lens does.

uniform sampler2D streakLights;

// In texels, to either side.
const int REACH = 15;

vec4 shade(vec2 uv) {
  vec2 texel = floor(uv * targetSize);
  vec3 sum = vec3(0.0);
  for (int x = max(int(texel.x) - REACH, 0); x <= min(int(texel.x) + REACH, int(targetSize.x) - 1); x++) {
    float left = 1.0 - abs(float(x) - texel.x) / float(REACH + 1);
    sum += fetchSurface(streakLights, vec2(float(x), texel.y)).rgb * (left * left * left);
  }
  // That is the sum of the weights.
  return vec4(sum * (2.0 / float(REACH + 1)), 1.0);
}
