// A cube stored as a column of blue slices, since not every back end can draw to a 3D texture. A step along any axis
// of the cube is then a constant step in the texture.
#include "../../src/gpu/tetrahedron.glsl"

option bool TRILINEAR;

uniform float atlasNodes;
// Just under the last node, so that a cell has a far corner.
uniform float atlasEnd;

// The place in the cube, from 0 to 1, of the texel being drawn.
vec3 atlasNode(vec2 uv) {
  vec2 texel = floor(uv * targetSize);
  float slice = floor((texel.y + 0.5) / atlasNodes);
  return vec3(texel.x, texel.y - slice * atlasNodes, slice) / (atlasNodes - 1.0);
}

// `node` runs from 0 to the last node, and must not be negative.
vec3 sampleAtlas(sampler2D cube, vec3 node) {
  vec3 at = min(node, vec3(atlasEnd));
  vec3 fraction = fract(at);
  vec3 value = vec3(0.0);
  if (TRILINEAR) {
    vec2 near = (vec2(at.x, at.y + floor(at.z) * atlasNodes) + 0.5) / vec2(atlasNodes, atlasNodes * atlasNodes);
    value = mix(sampleSurface(cube, near).rgb, sampleSurface(cube, near + vec2(0.0, 1.0 / atlasNodes)).rgb, fraction.z);
  } else {
    int slice = int(atlasNodes);
    ivec2 near = ivec2(int(at.x), int(floor(at.y) + floor(at.z) * atlasNodes));
    ivec2 far = near + ivec2(1, 1 + slice);
    // From the near corner along the axis with the largest fraction, and back from the far one along that with the least.
    float high = largest(fraction);
    float low = least(fraction);
    ivec2 second = near + (fraction.x == high ? ivec2(1, 0) : ivec2(0, fraction.y == high ? 1 : slice));
    ivec2 third = far - (fraction.x == low ? ivec2(1, 0) : ivec2(0, fraction.y == low ? 1 : slice));
    value = blendCorners(fraction, fetchTexel(cube, near).rgb, fetchTexel(cube, second).rgb, fetchTexel(cube, third).rgb, fetchTexel(cube, far).rgb);
  }
  return value;
}
