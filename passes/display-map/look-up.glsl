// Reads the baked LUT. This runs for every pixel, so the terms of toIndex and softSquare in src/color/lut-index.ts
// come already multiplied out.
#include "../display.glsl"
#include "atlas.glsl"

option bool LOOK_UP_AXES;

uniform sampler2D bakedLut;
uniform mat3 lookUpCones;
uniform mat3 lookUpAxes;
// With root = sqrt(light + x), the node is w - z / (root + y).
uniform vec4 indexTerms;
// The light is stored * (|stored| * x + y).
uniform vec2 squareTerms;

extend display with lookUp;

vec3 lookUp(vec3 exposed) {
  vec3 root = sqrt(max(LOOK_UP_AXES ? lookUpCones * max(exposed, vec3(0.0)) : exposed, vec3(0.0)) + indexTerms.x);
  vec3 node = indexTerms.w - indexTerms.z / (root + indexTerms.y);
  vec3 stored = sampleAtlas(bakedLut, LOOK_UP_AXES ? lookUpAxes * node + vec3(0.0, 0.5, 0.5) * (atlasNodes - 1.0) : node);
  return stored * (abs(stored) * squareTerms.x + squareTerms.y);
}
