#include "../marks.glsl"
#include "blend.glsl"

option bool AUTOFOCUS;
option bool THIN_LENS;
option bool MIXED_EDGES;
option bool SPRITES;
option bool SPECKS;

uniform sampler2D focusState;
uniform float focusDistance;
uniform float halfSharpRange;
// 1 / the distance over which blur grows.
uniform float blurGrowth;
// In world units.
uniform float focalLength;
// The blur of what is infinitely far, times the distance from the focal point to the focus.
uniform float lensBlur;
uniform float largestRadius;
// The level and the radius at which a light starts to go over from the gather to a sprite, and how fast it does.
uniform vec2 spriteStart;
uniform vec2 spriteGrowth;
// Pixels in the side of a texel of the blur, and those before the view's own, which line up a tile's texels with the next's.
uniform float blurBlock;
uniform vec2 blurPadding;

once float focusedAt = currentFocus();

const float LARGEST_SPECK = 2.5;

float currentFocus() {
  return AUTOFOCUS ? fetchPrecise(focusState, vec2(0.0)).a : focusDistance;
}

// The radius of the circle of confusion, in texels of the blur. Negative in front of the focus.
float cocAt(float away) {
  float offset = away - focusedAt;
  float coc = 0.0;
  if (THIN_LENS) {
    coc = clamp(lensBlur * offset / (away * max(focusedAt - focalLength, 1e-3 * focalLength)), -largestRadius, largestRadius);
  } else {
    float defocus = clamp((offset - clamp(offset, -halfSharpRange, halfSharpRange)) * blurGrowth, -1000.0, 1000.0);
    coc = largestRadius * defocus * inversesqrt(1.0 + defocus * defocus);
  }
  return coc;
}

// Overlays and exact objects stay as they are.
float blurrableWeight(vec2 texel) {
  return 1.0 - max(overlayWeight(texel), min(fetchMarks(texel).g, 1.0));
}

// `level` is the texel's largest channel, and `contrast` how far that is above its neighbours'.
float fetchCoc(vec2 texel, float level, float contrast) {
  float away = fetchMarkedDistance(texel);
  if (MIXED_EDGES) {
    // The rim of a light has the light's colour, and often the depth of what is behind it.
    int corners = level > 2.0 || contrast > 0.5 * level ? 4 : 0;
    float nearest = away;
    float darkest = level;
    for (int i = 0; i < corners; i++) {
      vec2 at = cornerNeighbour(texel, i);
      float other = largest(expose(fetchRaw(at)).rgb);
      darkest = min(darkest, other);
      nearest = other > 0.99 * level ? min(nearest, fetchDistance(at)) : nearest;
    }
    away = level > 2.0 * darkest ? nearest : away;
  }
  return cocAt(away);
}

// How much of a pixel's light is drawn as a sprite.
float spriteWeightOf(vec2 texel, float level, float coc) {
  vec2 ramps = clamp((vec2(level, abs(coc)) - spriteStart) * spriteGrowth, 0.0, 1.0);
  if (SPECKS) {
    // A coarse gather would smear a speck that is only just out of focus, however dim it is.
    float speck = clamp(LARGEST_SPECK - abs(coc), 0.0, 1.0) * sign(ramps.y * level);
    int corners = speck > ramps.x ? 4 : 0;
    for (int i = 0; i < corners; i++) {
      vec2 at = insideScene(texel + (cornerNeighbour(texel, i) - texel) * blurBlock);
      speck = min(speck, 2.0 - 10.0 * largest(expose(fetchRaw(at)).rgb) / level);
    }
    ramps.x = max(ramps.x, speck);
  }
  return SPRITES ? ramps.x * ramps.y : 0.0;
}

// The view's first pixel in a texel of the blur. It may lie outside the view.
vec2 firstPixelOf(vec2 texel) {
  return texel * blurBlock - blurPadding;
}
