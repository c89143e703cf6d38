// Joins the four kinds of block, which differ only faintly. It draws each cell towards the middle of the pairs around it
// that lie in one plane with it. A gradient stays as it is, and the shade of a contact is too sharp to be moved much.
#include "cells.glsl"

uniform sampler2D bandedCells;

const float FAINT_OCCLUSION = 0.08;

// How far the middle of a pair is from the cell, weighted, and that weight.
vec2 weighPair(vec2 cell, vec2 own, vec2 offset) {
  vec2 bend = fetchCell(bandedCells, cell + offset) + fetchCell(bandedCells, cell - offset) - 2.0 * own;
  float inPlane = clamp(2.0 - abs(bend.y) / (PLANE_TOLERANCE * cellWidthAt(own.y)), 0.0, 1.0);
  return vec2(clamp(bend.x, -FAINT_OCCLUSION, FAINT_OCCLUSION), 2.0) * inPlane;
}

vec4 shade(vec2 uv) {
  vec2 cell = floor(uv * targetSize);
  vec2 own = fetchCell(bandedCells, cell);
  vec2 sum = 2.0 * (weighPair(cell, own, vec2(4.0, 0.0)) + weighPair(cell, own, vec2(0.0, 4.0)));
  sum += weighPair(cell, own, vec2(4.0)) + weighPair(cell, own, vec2(4.0, -4.0));
  return storeCell(max(own.x + sum.x / (sum.y + 4.0), 0.0), own.y);
}
