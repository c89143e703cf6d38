// Runs an SDR picture through the inverse LUT.
#include "domain.glsl"
#include "../atlas.glsl"

option bool DECODED;

uniform sampler2D source;
uniform sampler2D inverseLut;
uniform mat3 toScene;

vec4 shade(vec2 uv) {
  // A material reads the result by the same coordinates as it would have read the source.
  vec4 texel = textureLod(source, upright(uv), 0.0);
  vec3 light = max(DECODED ? texel.rgb : srgbToLinearFast(texel.rgb), vec3(0.0));
  vec3 root = sampleAtlas(inverseLut, sqrt(inverseShoulder(light)) * ((atlasNodes - 1.0) / ROOT_OF_TOP));
  return vec4(toScene * (root * root), texel.a);
}
