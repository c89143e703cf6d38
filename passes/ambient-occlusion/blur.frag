// Along one axis, takes the mean of the four ways in which cells search. Each way is read from its nearest cell on
// either side, so that beside an outline the window slides inwards, and still holds all four.
#include "cells.glsl"

uniform sampler2D noisyCells;
uniform vec2 blurAxis;

// A cell's weighted occlusion, and its weight.
vec2 weighCell(vec2 cell, float offset, float away, float slope) {
  vec2 found = fetchCellOrNothing(noisyCells, cell + blurAxis * offset);
  float tolerance = PLANE_TOLERANCE * cellWidthAt(away) + 0.5 * abs(slope * offset);
  float nearness = 4.0 - abs(offset);
  return vec2(found.x, 1.0) * (nearness * clamp(2.0 - abs(found.y - away - slope * offset) / tolerance, 0.0, 1.0));
}

vec4 shade(vec2 uv) {
  vec2 cell = floor(uv * targetSize);
  vec2 own = fetchCell(noisyCells, cell);
  float before = own.y - fetchCellOrNothing(noisyCells, cell - blurAxis).y;
  float after = fetchCellOrNothing(noisyCells, cell + blurAxis).y - own.y;
  // The lesser of the two, or none on a ridge.
  float slope = clamp(0.0, min(before, after), max(before, after));
  vec2 sum = vec2(own.x, 1.0);
  for (int i = 1; i < 4; i++) {
    vec2 pair = weighCell(cell, float(i), own.y, slope) + weighCell(cell, float(i - 4), own.y, slope);
    sum += pair / max(pair.y, 0.5);
  }
  return storeCell(sum.x / sum.y, own.y);
}
