// A polynomial hash of 23 bits, which a float holds exactly.

const float HASH_BLOCK = 16.0;
const int HASH_TEXELS = 256;
const int HASH_MASK = 8388607;
// Modulo a power of two, a change that many texels share would cancel out.
const int HASH_PRIME = 8388593;
const int HASH_FACTOR = 157;
const float NOTHING_NEAR = 1e30;

vec2 placeInBlock(int index) {
  return vec2(float(index & 15), float(index >> 4));
}

int hashBits(int hash, int bits) {
  return (hash * HASH_FACTOR + (bits & HASH_MASK)) % HASH_PRIME;
}

// As a float, a half float ends in 13 empty bits.
int hashHalves(int hash, vec4 values) {
  int first = hashBits(hashBits(hash, floatBitsToInt(values.r) >> 13), floatBitsToInt(values.g) >> 13);
  return hashBits(hashBits(first, floatBitsToInt(values.b) >> 13), floatBitsToInt(values.a) >> 13);
}
