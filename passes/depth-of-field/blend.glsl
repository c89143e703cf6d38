// The size of one layer of the blur. They lie side by side: the colour, alpha as a grey if that is blurred too, and
// the residual of canvas-picture.glsl if there is one.
uniform vec2 layerSize;
option bool BLUR_ALPHA;
option bool BLUR_RESIDUAL;

float lastLayer() {
  return (BLUR_ALPHA ? 1.0 : 0.0) + (BLUR_RESIDUAL ? 1.0 : 0.0);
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
  float layer = step(layerSize.x, texel.x) + (BLUR_RESIDUAL ? step(2.0 * layerSize.x, texel.x) : 0.0);
  return vec2(layer * layerSize.x, 0.0);
}

// A stored radius is a multiple of 1/64, plus half a step if the texel has light for a sprite.
float storeCoc(float coc, bool lit) {
  return (floor(coc * 64.0 + 0.5) + (lit ? 0.5 : 0.0)) / 64.0;
}

bool holdsLight(float stored) {
  return abs(fract(stored * 64.0) - 0.5) < 0.25;
}

// A corner within a cell is packed as x + y times this, which a half float holds exactly.
const float CORNER_BASE = 44.0;

// The least near coverage of a texel that a sprite may reach. Elsewhere the last draw need not look for any.
const float NEAR_SPRITES = 0.001;

// 0 where a layer needs no blur, as all around is bare background, or solid alpha. reach.frag describes a tile.
float variesIn(vec4 tile, vec2 origin) {
  return tile.g * (BLUR_ALPHA ? (origin.x == layerSize.x ? tile.b : 1.0) : 1.0);
}
