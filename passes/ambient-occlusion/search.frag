// The share of the sky that is hidden from each cell. It takes slices through the line of sight, as Jorge Jimenez and
// others do in "Practical Real-Time Strategies for Accurate Indirect Occlusion". In each half of a slice, a bit stands
// for a sector, as in "Screen Space Indirect Lighting with Visibility Bitmask" by Olivier Therrien and others.
// Angles are measured up from the surface, so a plane hides nothing of itself, wherever a tap falls on it.
#include "cells.glsl"

uniform sampler2D surfaceCells;
// In the camera's units. With 0, it is `viewRadius`, which is in cells.
uniform float searchRadius;
uniform float viewRadius;
uniform float searchDirections;
uniform float searchTaps;
// Between two values that the depth buffer can hold.
uniform float depthStep;
// From 0 to 1. It differs for each sample of the refinement.
uniform float patternShift;

const float SECTORS = 24.0;
// What a tap finds reaches this far behind it, for each unit that it lies to the side. So a wire hides less than a wall.
const float THICKNESS = 1.1;
// And at least this share of the radius.
const float LEAST_THICKNESS = 0.1;
// What lies near the radius fades out, over this share of it on either side.
const float FADE = 0.25;
// A normal is taken over enough cells to make a step of the depth buffer this slight a slope.
const float LEAST_SLOPE = 0.06;
const float MOST_STRIDE = 8.0;
// A surface that stands this many cells in front of both its neighbours is too thin to have a slope.
const float THIN = 4.0;
const float LEANING = 1.4;

// Along the surface, on the side where it goes on most nearly straight.
vec3 tangentAlong(vec2 axis, vec2 cell, vec3 own) {
  float before = fetchCellOrNothing(surfaceCells, cell - axis).y - own.z;
  float after = fetchCellOrNothing(surfaceCells, cell + axis).y - own.z;
  float bendBefore = fetchCellOrNothing(surfaceCells, cell - 2.0 * axis).y - own.z - 2.0 * before;
  float bendAfter = fetchCellOrNothing(surfaceCells, cell + 2.0 * axis).y - own.z - 2.0 * after;
  vec2 side = abs(bendBefore) + 0.1 * abs(before) < abs(bendAfter) + 0.1 * abs(after) ? vec2(-1.0, before) : vec2(1.0, after);
  float standsOut = min(min(before, after), min(abs(bendBefore), abs(bendAfter)));
  float rise = standsOut > THIN * length(axis) * cellWidthAt(own.z) ? 0.0 : side.y;
  return normalize(viewPositionOf((cell + side.x * axis) * cellSize, own.z + rise) - own);
}

// 1 less the cosine of a direction's angle above the surface. Equal steps of it give a slice equal light.
float elevationOf(vec2 direction) {
  return direction.y > 0.0 ? 1.0 - normalize(direction).x : 0.0;
}

// `eye` is the direction of the camera, where the sectors end. Those far from it stand for more of the sky. It gives the
// weight of those that are hidden, and of all.
vec2 weighSectors(int hidden, vec2 eye) {
  // Each group of four bits comes to hold its count: 0x555555 and 0x333333.
  int pairs = hidden - ((hidden >> 1) & 5592405);
  int counts = (pairs & 3355443) + ((pairs >> 2) & 3355443);
  vec2 sum = vec2(0.0);
  for (int group = 0; group < 6; group++) {
    float cosine = 1.0 - (1.0 - eye.x) * (float(group) + 0.5) / 6.0;
    sum += vec2(float((counts >> (4 * group)) & 7), 4.0) * (eye.y * cosine - eye.x * sqrt(1.0 - cosine * cosine));
  }
  return sum * (1.0 - eye.x);
}

float occlusionOf(vec2 cell, float away) {
  vec3 own = viewPositionOf(cell * cellSize, away);
  vec3 toEye = -normalize(mix(vec3(0.0, 0.0, 1.0), own, raysSpread));
  float width = cellWidthAt(away);
  float depth = fetchDepth(sceneDepth, floor(cell * cellSize), depthScale);
  float doubt = abs(toDistance(depth - depthStep) - away) / width;
  float stride = clamp(ceil(doubt / LEAST_SLOPE), 1.0, MOST_STRIDE);
  vec3 normal = normalize(cross(tangentAlong(vec2(stride, 0.0), cell, own), tangentAlong(vec2(0.0, stride), cell, own)));
  normal *= sign(dot(normal, toEye));
  float radius = searchRadius > 0.0 ? searchRadius / width : viewRadius;
  float reach = min((1.0 + FADE) * radius, lastCell.y);

  // The 16 cells of each 4 by 4 block all search differently, and blur.frag joins them.
  float turn = (dot(mod(cell, 4.0), vec2(1.0, 4.0)) + patternShift) / 16.0;
  float block = dot(mod(floor(cell / 4.0), 2.0), vec2(0.5, 0.25));
  // Slices that run towards the normal hold more of the sky, so more are taken that way.
  vec2 lean = normal.xy - toEye.xy * dot(normal, toEye);
  vec2 sky = vec2(0.0, 1e-9);
  for (int i = 0; i < int(searchDirections); i++) {
    float angle = 6.2831853 * (float(i) + turn) / searchDirections;
    vec2 across = vec2(cos(angle), sin(angle));
    across = normalize(across + lean * (LEANING * dot(lean, lean) * dot(lean, across)));
    vec3 aside = normalize(vec3(across, 0.0) - toEye * dot(across, toEye.xy));
    vec2 tilt = vec2(-dot(normal, aside), dot(normal, toEye));
    vec2 eye = normalize(tilt);
    // Both give cells.
    vec3 along = (aside * eye.y + toEye * eye.x) / width;
    vec3 up = normal / (length(tilt) * width);
    float jitter = fract(7.0 * turn + 0.382 * float(i) + block);
    float dither = fract(5.0 * turn);
    int hidden = 0;
    for (int tap = 0; tap < int(searchTaps); tap++) {
      float share = (float(tap) + jitter) / searchTaps;
      float offset = 1.0 + reach * share * share;
      float swerve = (fract(0.618 * float(tap) + dither) - 0.5) * 0.4 / searchDirections;
      vec2 at = insideGrid(floor(cell + 0.5 + (across + vec2(-across.y, across.x) * swerve) * offset));
      vec2 found = fetchCell(surfaceCells, at);
      vec3 gap = viewPositionOf(at * cellSize, found.y) - own;
      vec2 front = vec2(dot(gap, along), dot(gap, up) - doubt * (1.0 + offset / stride) * eye.y);
      float strength = found.x * clamp(0.5 + (0.5 / FADE) * (1.0 - length(front) / radius), 0.0, 1.0);
      vec2 span = vec2(elevationOf(front - eye * (THICKNESS * offset + LEAST_THICKNESS * radius)), elevationOf(front));
      span = min(vec2(span.x, span.x + max(span.y - span.x, 0.0) * strength) * (SECTORS / (1.0 - eye.x)), vec2(SECTORS)) + dither;
      hidden = hidden | ((1 << int(span.y)) - (1 << int(span.x)));
    }
    sky += weighSectors(hidden, eye);
  }
  return sky.x / sky.y;
}

vec4 shade(vec2 uv) {
  vec2 cell = floor(uv * targetSize);
  vec2 own = fetchCell(surfaceCells, cell);
  vec4 result = storeCell(0.0, NOWHERE);
  if (own.x > 0.0) {
    result = storeCell(own.x * occlusionOf(cell, own.y), own.y);
  }
  return result;
}
