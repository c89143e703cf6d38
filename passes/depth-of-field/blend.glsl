#include "../webgl-options.glsl"

// The size of one layer of the blur. They lie side by side: the colour, alpha as a grey if that is blurred too, and
// the residual of canvas-picture.glsl if there is one.
uniform vec2 layerSize;
option bool BLUR_ALPHA;

float lastLayer() {
  return (BLUR_ALPHA ? 1.0 : 0.0) + (HAS_CANVAS_PICTURE ? 1.0 : 0.0);
}

// How much of a pixel comes from the reduced-size blur rather than from the sharp picture.
vec4 blurWeightsOf(vec4 radii) {
  return clamp(radii * 0.8 - 0.2, 0.0, 1.0);
}

float blurWeightOf(float radius) {
  return blurWeightsOf(vec4(radius)).x;
}

// Where the layer that holds this texel starts.
vec2 layerOrigin(vec2 texel) {
  float layer = step(layerSize.x, texel.x) + (HAS_CANVAS_PICTURE ? step(2.0 * layerSize.x, texel.x) : 0.0);
  return vec2(layer * layerSize.x, 0.0);
}

// What the last draw has to look for near a place. Each finding implies those before it.
const float FOUND_SPRITE = 1.0;
const float FOUND_OUTLINE = 2.0;
const float FOUND_WIRE = 3.0;

// A stored radius is a multiple of 1/16. Its last three bits hold whether the texel has light for a sprite, and above
// that what its depths have: 0 for nothing, 1 for an outline, and 2 for something thin.
float storeCoc(float coc, bool lit, float shape) {
  return (8.0 * floor(coc * 16.0 + 0.5) + 2.0 * shape + (lit ? 1.0 : 0.0)) / 128.0;
}

bool holdsLight(float stored) {
  return abs(fract(stored * 64.0) - 0.5) < 0.25;
}

float shapeOf(float stored) {
  return floor(4.0 * fract(stored * 16.0 + 0.0625));
}

// A corner within a cell is packed as x + y times this, which a half float holds exactly.
const float CORNER_BASE = 44.0;

// A finding travels to the last draw as this much near coverage for each step, which is too little to show.
const float FINDING_STEP = 0.0005;

// 0 where a layer needs no blur, as all around is bare background, or solid alpha. reach.frag describes a tile.
float variesIn(vec4 tile, vec2 origin) {
  return tile.g * (BLUR_ALPHA ? (origin.x == layerSize.x ? tile.b : 1.0) : 1.0);
}
