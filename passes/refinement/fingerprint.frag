// A hash of each block of all that the picture is made from, and the distance of the nearest thing in it.
#include "../canvas-picture.glsl"
#include "../marks.glsl"
#include "hash.glsl"

option bool HAS_DEPTH;

// What a stage hands on in its place may follow the exposure.
uniform sampler2D hostColor;

vec4 shade(vec2 uv) {
  vec2 corner = floor(uv * targetSize) * HASH_BLOCK;
  int hash = 0;
  float nearest = NOTHING_NEAR;
  for (int i = 0; i < HASH_TEXELS; i++) {
    vec2 texel = insideScene(corner + placeInBlock(i));
    hash = hashHalves(hash, texelFetch(hostColor, ivec2(hostTexel(texel)), 0));
    hash = hashHalves(hash, canvasCodesAt(vec4(0.0), texel));
    if (HAS_DEPTH) {
      float away = fetchMarkedDistance(texel);
      nearest = min(nearest, away);
      hash = hashHalves(hashBits(hash, floatBitsToInt(away)), vec4(fetchMarks(texel), 0.0));
    }
  }
  return vec4(float(hash), nearest, 0.0, 0.0);
}
