// Reads the baked LUT. This runs for every pixel, so the terms of toIndex and softSquare in src/color/lut-index.ts
// come already multiplied out.
#include "../display.glsl"
#include "atlas.glsl"
#include "codes.glsl"

option bool LOOK_UP_AXES;
// Whether the LUT holds the sRGB signal, which then takes the place of display light.
option bool STORES_CODES;

uniform sampler2D bakedLut;
uniform mat3 lookUpCones;
uniform mat3 lookUpAxes;
// With root = sqrt(light + x), the node is w - z / (root + y).
uniform vec4 indexTerms;
// The light is stored * (|stored| * x + y).
uniform vec2 squareTerms;

extend display with lookUp;

vec3 lookUp(vec3 exposed) {
  vec3 root = sqrt(abs(LOOK_UP_AXES ? lookUpCones * exposed : exposed) + indexTerms.x);
  vec3 node = indexTerms.w - indexTerms.z / (root + indexTerms.y);
  if (LOOK_UP_AXES) {
    node = max(lookUpAxes * node + vec3(0.0, 0.5, 0.5) * (atlasNodes - 1.0), vec3(0.0));
  }
  vec3 stored = sampleAtlas(bakedLut, node);
  return STORES_CODES ? readCodes(stored) : stored * (abs(stored) * squareTerms.x + squareTerms.y);
}
