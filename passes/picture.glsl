// The texels of the scene, as any kernel reads them. The chain sets these inputs for each view.

// Whether the driver stores a half float that overflows as a NaN, as SwiftShader does.
option bool OVERFLOW_IS_NAN;

// The host's picture, or what a stage has handed on: the view's first texel in it, and which way its rows run.
uniform sampler2D sceneColor;
uniform vec3 colorOrigin;
uniform vec2 colorTexelSize;
// The view's size, and its first texel in the host's picture.
uniform vec2 sceneSize;
uniform vec2 sceneCorner;
uniform float hostRows;
// The picture that the view is a tile of, and the view's corner in it.
uniform vec2 wholeSize;
uniform vec2 tileCorner;
uniform vec3 lumaWeights;
// From this alpha up, the host's alpha carries coverage, and the canvas is opaque.
uniform float opaqueAlpha;

// How much of a texel the scene leaves uncovered, so that a flat background shows there.
slot float uncoveredAt(float none, vec4 drawn);
// Takes out of a texel what is not the scene's own light.
slot vec4 separate(vec4 color, float uncovered, vec2 texel);
// Puts the flat background behind the scene's own light again, as the host had drawn it.
slot vec4 rejoin(vec4 own, vec4 drawn);
// Multiplies light on its way in.
slot vec4 expose(vec4 color);
// The light of the out-of-focus layer, and in alpha how much of the sharp picture it replaces.
slot vec4 blurAt(vec4 none, vec2 uv);
// What local exposure multiplies this colour by.
slot float localGain(float one, vec3 color, vec2 uv);
// The scene luminance that the eye is used to.
slot float adaptedLuminance(float otherwise);

// IEEE 754. As integers, the bits of a NaN lie above those of infinity, or are negative.
const int INFINITY_BITS = 2139095040;
const int QUIET_NAN_BITS = 2143289344;
const int HALF_MAX_BITS = 1199562752;
const float HALF_MAX = 65504.0;
// White on any display, yet too dim for one stray pixel to flood the blurs.
const float OVERFLOW_LIGHT = 64.0;
// A premultiplied colour is divided by no smaller an alpha.
const float LEAST_ALPHA = 0.0001;

vec2 texelAt(vec2 uv) {
  return floor(uv * sceneSize);
}

vec2 insideScene(vec2 texel) {
  return clamp(texel, vec2(0.0), sceneSize - 1.0);
}

// An edge mixes no pixel with those at its four corners, whichever way it runs.
vec2 cornerNeighbour(vec2 texel, int corner) {
  return insideScene(texel + vec2(float(corner & 1) * 2.0, float(corner & 2)) - 1.0);
}

vec2 hostTexel(vec2 texel) {
  vec2 at = texel + sceneCorner;
  return Y_DOWN ? vec2(at.x, hostRows - 1.0 - at.y) : at;
}

vec2 colorTexel(vec2 texel) {
  return vec2(texel.x, texel.y * colorOrigin.z) + colorOrigin.xy;
}

// Negatives and NaN become 0, as node materials make them, and an overflow becomes the largest half float. It tests
// bits, as compilers may assume that no float is NaN.
float finiteChannel(float stored) {
  int bits = floatBitsToInt(stored);
  bool isBlack = OVERFLOW_IS_NAN ? bits == QUIET_NAN_BITS : bits > INFINITY_BITS;
  return isBlack ? 0.0 : intBitsToFloat(clamp(bits, 0, HALF_MAX_BITS));
}

vec4 makeFinite(vec4 stored) {
  float alpha = intBitsToFloat(clamp(floatBitsToInt(stored.a), 0, HALF_MAX_BITS));
  return vec4(finiteChannel(stored.r), finiteChannel(stored.g), finiteChannel(stored.b), alpha);
}

// Linear light, with the alpha that the host drew. `texel` must be inside the view.
vec4 fetchDrawn(vec2 texel) {
  return makeFinite(texelFetch(sceneColor, ivec2(colorTexel(texel)), 0));
}

// The same, filtered between texels.
vec4 sampleDrawn(vec2 texel) {
  return makeFinite(textureLod(sceneColor, (colorTexel(texel) + 0.5) * colorTexelSize, 0.0));
}

vec4 withOpacity(vec4 drawn) {
  return vec4(drawn.rgb, drawn.a >= opaqueAlpha ? 1.0 : drawn.a);
}

// An overflow is white, whatever the exposure.
vec4 exposeFinite(vec4 color) {
  bool overflows = largest(color.rgb) > 0.99 * HALF_MAX;
  return vec4(color.rgb * (overflows ? 0.0 : expose(vec4(1.0)).r) + (overflows ? OVERFLOW_LIGHT : 0.0), color.a);
}

// The scene's own light, premultiplied by its coverage and exposed.
vec4 sceneLightOf(vec4 drawn, vec2 texel) {
  return exposeFinite(separate(withOpacity(drawn), uncoveredAt(0.0, drawn), texel));
}

vec4 fetchScene(vec2 texel) {
  return sceneLightOf(fetchDrawn(texel), texel);
}

// From the middle of the whole picture, in pixels.
vec2 fromCenter(vec2 uv) {
  return uv * sceneSize + tileCorner - 0.5 * wholeSize;
}
