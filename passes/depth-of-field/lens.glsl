// The circle of confusion (CoC) of each texel: the radius of the disc that the lens spreads it over, in texels of the
// blur. It is negative in front of the focus.
#include "../marks.glsl"
#include "blend.glsl"

option bool AUTOFOCUS;
option bool THIN_LENS;
option bool TILT_SHIFT;
option bool MIXED_EDGES;
option bool SPRITES;

uniform sampler2D focusState;
uniform float focusDistance;
uniform float halfSharpRange;
// 1 / the distance over which blur grows.
uniform float blurGrowth;
// In world units.
uniform float focalLength;
// The blur of what is infinitely far, times the distance from the focal point to the focus.
uniform float lensBlur;
// The plane through a texel's place that gives its distance from the middle of the sharp band, in picture heights.
uniform vec3 bandPlane;
uniform float largestRadius;
// The level and the radius at which a light starts to go over from the gather to a sprite, and how fast it does.
uniform vec2 spriteStart;
uniform vec2 spriteGrowth;
// The CoC up to which a speck is a sprite too. It is 0 where the gather is fine enough to draw specks.
uniform float largestSpeck;
// Pixels in the side of a texel of the blur, and those before the view's own, which line up a tile's texels with the next's.
uniform float blurBlock;
uniform vec2 blurPadding;

once float focusedAt = currentFocus();

// The least step in CoC that is an outline.
const float OUTLINE_STEP = 1.5;
// What is this many times as bright as its darkest neighbour, or as paper white, is a light.
const float LIGHT_RATIO = 2.0;

float currentFocus() {
  return AUTOFOCUS ? fetchPrecise(focusState, vec2(0.0)).a : focusDistance;
}

// No blur within the sharp range, and then a smooth rise to the largest.
float cocOutsideRange(float offset) {
  float defocus = clamp((offset - clamp(offset, -halfSharpRange, halfSharpRange)) * blurGrowth, -1000.0, 1000.0);
  return largestRadius * defocus * inversesqrt(1.0 + defocus * defocus);
}

float cocAt(float away) {
  float offset = away - focusedAt;
  float coc = 0.0;
  if (THIN_LENS) {
    coc = clamp(lensBlur * offset / (away * max(focusedAt - focalLength, 1e-3 * focalLength)), -largestRadius, largestRadius);
  } else {
    coc = cocOutsideRange(offset);
  }
  return coc;
}

bool isOutlineBetween(float nearer, float farther) {
  return farther > max(nearer, 0.0) + OUTLINE_STEP;
}

// Overlays and exact objects stay as they are.
float blurrableWeight(vec2 texel) {
  return 1.0 - max(overlayCoverage(texel), min(fetchMarks(texel).g, 1.0));
}

// The rim of a light has the light's colour, and often the depth of what is behind it.
float distanceOfRim(vec2 texel, float level, float away) {
  float nearest = away;
  float darkest = level;
  for (int i = 0; i < 4; i++) {
    vec2 at = cornerNeighbour(texel, i);
    float other = largest(expose(fetchDrawn(at)).rgb);
    darkest = min(darkest, other);
    nearest = other > 0.99 * level ? min(nearest, fetchDistance(at)) : nearest;
  }
  return level > LIGHT_RATIO * darkest ? nearest : away;
}

// `level` is the texel's largest channel, and `contrast` how far that is above its neighbours'.
float fetchCoc(vec2 texel, float level, float contrast) {
  float coc = 0.0;
  if (TILT_SHIFT) {
    coc = cocOutsideRange(abs(dot(bandPlane, vec3(texel, 1.0))));
  } else {
    float away = fetchMarkedDistance(texel);
    if (MIXED_EDGES) {
      if (level > LIGHT_RATIO || (level > 0.0 && LIGHT_RATIO * contrast > level)) {
        away = distanceOfRim(texel, level, away);
      }
    }
    coc = cocAt(away);
  }
  return coc;
}

// How much of a pixel's light is drawn as a sprite.
float spriteWeightOf(vec2 texel, float level, float coc) {
  vec2 ramps = clamp((vec2(level, abs(coc)) - spriteStart) * spriteGrowth, 0.0, 1.0);
  // A coarse gather would smear a speck that is only just out of focus, however dim it is. A speck is 5 to 10 times as
  // bright as all around it.
  float speck = clamp(largestSpeck - abs(coc), 0.0, 1.0);
  if (speck > ramps.x && ramps.y * level > 0.0) {
    for (int i = 0; i < 4; i++) {
      vec2 at = insideScene(texel + (cornerNeighbour(texel, i) - texel) * blurBlock);
      speck = min(speck, 2.0 - 10.0 * largest(expose(fetchDrawn(at)).rgb) / level);
    }
    ramps.x = max(ramps.x, speck);
  }
  return SPRITES ? ramps.x * ramps.y : 0.0;
}

// The view's first pixel in a texel of the blur. It may lie outside the view.
vec2 firstPixelOf(vec2 texel) {
  return texel * blurBlock - blurPadding;
}
