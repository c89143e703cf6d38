// The occlusion is worked out on a grid of cells. Each stands for the one texel at its corner.
#include "../depth.glsl"
#include "../view-space.glsl"

uniform float cellSize;
uniform vec2 lastCell;

// Farther than anything in a scene, yet its square is finite.
const float NOWHERE = 1e18;
// How far a cell may lie from a surface's plane and still count as part of it, in cells.
const float PLANE_TOLERANCE = 4.0;

// A cell holds a value and a distance, in a surface of two channels unless that is packed.
vec4 storeCell(float value, float away) {
  return PRECISE_PACKED ? vec4(vec3(value), away) : vec4(value, away, 0.0, 0.0);
}

vec2 insideGrid(vec2 cell) {
  return clamp(cell, vec2(0.0), lastCell);
}

vec2 fetchCell(sampler2D cells, vec2 cell) {
  vec4 stored = fetchPrecise(cells, insideGrid(cell));
  return PRECISE_PACKED ? stored.ra : stored.rg;
}

// The same, where no surface lies outside the grid.
vec2 fetchCellOrNothing(sampler2D cells, vec2 cell) {
  return fetchCell(cells, cell) + vec2(0.0, NOWHERE * distance(cell, insideGrid(cell)));
}

// In world units, at this distance.
float cellWidthAt(float away) {
  return cellSize * texelToRay.y * spreadAt(away);
}
