// Joins blocks of fingerprints into one each.
#include "hash.glsl"

uniform sampler2D finerPrints;
uniform vec2 lastPrint;

vec4 shade(vec2 uv) {
  vec2 corner = floor(uv * targetSize) * HASH_BLOCK;
  int hash = 0;
  float nearest = NOTHING_NEAR;
  for (int i = 0; i < HASH_TEXELS; i++) {
    vec4 found = fetchPrecise(finerPrints, min(corner + placeInBlock(i), lastPrint));
    hash = hashBits(hash, int(found.r));
    nearest = min(nearest, found.g);
  }
  return vec4(float(hash), nearest, 0.0, 0.0);
}
