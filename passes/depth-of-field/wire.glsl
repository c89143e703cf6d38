// A wire under a pixel wide slips between the samples of the depth for long stretches, but shows in the colour as a
// ridge. If the depth finds something as thin farther along that ridge, the ridge is a wire.
#include "lens.glsl"

// For how many pixels each way a ridge is followed. A constant would have the loop unrolled, and cost every pixel registers.
uniform float wireSteps;

// A ridge stands out by this share of its level.
const float LEAST_RIDGE = 0.1;

float cocBeside(vec2 texel, vec2 offset) {
  return cocAt(fetchMarkedDistance(insideScene(texel + offset)));
}

// Alpha counts too, for a black wire over nothing.
float levelOf(vec4 drawn) {
  return dot(drawn, vec4(lumaWeights, 1.0));
}

// How far the level stands out from both sides, less how far those differ.
float ridgeHeight(vec2 texel, vec2 across, float level) {
  float first = level - levelOf(fetchDrawn(insideScene(texel + across)));
  float second = level - levelOf(fetchDrawn(insideScene(texel - across)));
  return abs(first + second) - 2.0 * abs(first - second);
}

// The step across the wire, which is 0 if there is none, and then its CoC. The search starts from the nearest neighbour.
vec3 findWire(vec2 texel, vec4 drawn, vec2 toNearest, float nearestCoc) {
  vec2 heights = vec2(ridgeHeight(texel, vec2(2.0, 0.0), levelOf(drawn)), ridgeHeight(texel, vec2(0.0, 2.0), levelOf(drawn)));
  vec3 wire = vec3(0.0);
  if (max(heights.x, heights.y) > LEAST_RIDGE * dot(drawn.rgb, lumaWeights)) {
    vec2 across = heights.x > heights.y ? vec2(2.0, 0.0) : vec2(0.0, 2.0);
    vec2 found = toNearest;
    float nearest = abs(nearestCoc);
    for (int i = -int(wireSteps); i <= int(wireSteps); i++) {
      // A wire drifts off its row, so the steps take this row and the two beside it in turn.
      vec2 offset = 0.5 * (across.yx * float(i) + across * (float(i) - 3.0 * floor(float(i) / 3.0 + 0.5)));
      float coc = abs(cocBeside(texel, offset));
      found = coc < nearest - 0.5 ? offset : found;
      nearest = min(nearest, coc);
    }
    if (isOutlineBetween(nearest, min(cocBeside(texel, found + across), cocBeside(texel, found - across)))) {
      wire = vec3(across, nearest);
    }
  }
  return wire;
}
