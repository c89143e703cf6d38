// Rods see less sharply than cones.
#include "rods.glsl"

extend light with loseAcuity;

// The blur reaches one pixel in a picture of this height.
const float ACUITY_ROWS = 720.0;

Pixel loseAcuity(Pixel current, vec2 uv) {
  float reach = ceil(wholeSize.y / ACUITY_ROWS);
  vec4 sum = vec4(0.0);
  // A star would show the filter's shape, so a neighbour counts for only so much.
  vec4 limit = vec4(4.0 * current.sharp.rgb + 0.02, 1.0);
  for (int y = -1; y < 2; y++) {
    for (int x = -1; x < 2; x++) {
      sum += min(fetchScene(insideScene(texelAt(uv) + vec2(float(x), float(y)) * reach)), limit);
    }
  }
  float weight = rodWeight(current.sharp.rgb) * (1.0 - current.blurred);
  current.color = max(current.color + (sum / 9.0 - current.sharp) * weight, vec4(0.0));
  return current;
}
