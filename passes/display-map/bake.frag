// One node of the baked LUT.
#include "map.glsl"
#include "atlas.glsl"
#include "shaper.glsl"
#include "codes.glsl"

// 1 to store sRGB codes, and 0 to store roots of light.
uniform float bakesCodes;

vec4 shade(vec2 uv) {
  // Stored unclipped and as a rule in the index's own primaries: a crease, or a matrix under the root, interpolates badly.
  vec3 c = mapLight(fromIndex(atlasNode(uv)) * (headroom / paperWhite)) / headroom;
  vec3 size = min(abs(c), vec3(1e4));
  return vec4(bakesCodes > 0.5 ? storeCodes(sign(c), size, softRoot(size)) : sign(c) * softRoot(size), 1.0);
}
