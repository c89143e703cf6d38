// The host's picture, with the light of each surface dimmed by its occlusion.
#include "../fog.glsl"
#include "../marks.glsl"
#include "cells.glsl"
#include "see-through.glsl"

// Whether a pixel on an outline is a mix of both sides.
option bool MIXED_OUTLINES;

uniform sampler2D smoothCells;
uniform float occlusionIntensity;
uniform vec3 sparedFog;

// Exposed light from white up to this is spared more and more, as it comes from a lamp or straight from one.
const float LAMP_LEVEL = 2.0;
// Distances that differ by this many cells are those of two surfaces.
const float SURFACE_GAP = 2.0;
// Two colours must differ by about this share of their light to say how a pixel mixes them.
const float LEAST_CONTRAST = 0.15;

// The share of its light that a texel's surface loses, from the four cells around it.
float lossAt(vec2 texel) {
  float depth = fetchDepth(sceneDepth, texel, depthScale);
  float away = toDistance(depth);
  vec2 at = texel / cellSize;
  vec2 sum = vec2(0.0, 1e-5);
  for (int i = 0; i < 4; i++) {
    vec2 cell = floor(at) + vec2(float(i & 1), float(i >> 1));
    vec2 found = fetchCell(smoothCells, cell);
    vec2 nearness = 1.01 - abs(at - cell);
    float gap = (found.y - away) / (SURFACE_GAP * cellWidthAt(away));
    sum += vec2(found.x, 1.0) * (nearness.x * nearness.y / (1.0 + gap * gap));
  }
  return depth == farDepth ? 0.0 : 1.0 - pow(max(1.0 - sum.x / sum.y, 0.001), occlusionIntensity);
}

// The light of a texel that can be shaded: not the background's, the fog's or a lamp's.
vec3 shadeableLight(vec4 drawn, vec2 texel) {
  vec3 own = separate(withOpacity(drawn), uncoveredAt(0.0, drawn), texel).rgb;
  own = clamp(drawn.rgb - sparedFog * fogAt(texel), vec3(0.0), own);
  return own * (1.0 - smoothstep(1.0, LAMP_LEVEL, largest(exposeFinite(vec4(own, 1.0)).rgb)));
}

bool isOnOutline(vec2 texel) {
  float away = fetchDistance(texel);
  float rising = fetchDistance(cornerNeighbour(texel, 0)) + fetchDistance(cornerNeighbour(texel, 3));
  float falling = fetchDistance(cornerNeighbour(texel, 1)) + fetchDistance(cornerNeighbour(texel, 2));
  return abs(rising - 2.0 * away) + abs(falling - 2.0 * away) > SURFACE_GAP * cellWidthAt(away);
}

// The colour of the surface at a corner. That texel may be a mix itself, so the one beyond counts if it is less like `light`.
vec3 lightTowards(vec2 corner, vec2 texel, vec3 light) {
  float away = fetchDistance(corner);
  vec3 found = light;
  for (int steps = 1; steps < 3; steps++) {
    vec2 at = insideScene(mix(texel, corner, float(steps)));
    vec3 other = shadeableLight(fetchDrawn(at), at);
    bool goesOn = abs(fetchDistance(at) - away) < PLANE_TOLERANCE * cellWidthAt(away);
    found = goesOn && distance(other, light) > distance(found, light) ? other : found;
  }
  return found;
}

// Such a pixel has the depth of one side alone. It is taken as a mix of its least and its most shaded neighbour, by its
// colour where theirs differ, and otherwise by the depths around it.
vec3 mixedLoss(vec2 texel, vec3 light, float loss) {
  // Each is a place and its loss.
  vec3 open = vec3(2.0);
  vec3 shaded = vec3(-1.0);
  float mean = loss / 3.0;
  for (int i = 0; i < 4; i++) {
    vec3 beside = vec3(cornerNeighbour(texel, i), lossAt(cornerNeighbour(texel, i)));
    open = beside.z < open.z ? beside : open;
    shaded = beside.z > shaded.z ? beside : shaded;
    mean += beside.z / 6.0;
  }
  vec3 openLight = lightTowards(open.xy, texel, light);
  vec3 shadedLight = lightTowards(shaded.xy, texel, light);
  vec3 span = shadedLight - openLight;
  float doubt = LEAST_CONTRAST * LEAST_CONTRAST * dot(light, light) + 1e-20;
  float byDepth = (mean - open.z) / (shaded.z - open.z + 1e-6);
  float share = clamp((dot(light - openLight, span) + doubt * byDepth) / (dot(span, span) + doubt), 0.0, 1.0);
  return open.z + (shaded.z - open.z) * share * shadedLight / (openLight + share * span + 1e-20);
}

vec4 shade(vec2 uv) {
  vec2 texel = texelAt(uv);
  vec4 drawn = fetchDrawn(texel);
  vec3 light = shadeableLight(drawn, texel);
  vec3 loss = vec3(lossAt(texel));
  if (MIXED_OUTLINES) {
    if (isOnOutline(texel)) {
      loss = mixedLoss(texel, light, loss.x);
    }
  }
  float spared = max(max(fetchMarks(texel).g, overlayCoverage(texel)), seeThroughOpacity(texel, 0.0));
  return vec4(drawn.rgb - light * (loss * max(1.0 - spared, 0.0)), drawn.a);
}
