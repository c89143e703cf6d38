// The bloom's map, with the flare added. The ghosts follow John Chapman's "Pseudo Lens Flare".
#include "../../src/gpu/transfer.glsl"
#include "../filters.glsl"
#include "tame.glsl"

option bool GHOSTS;
option bool STREAK;
option bool DIRT;
option bool DIRT_IS_TARGET;
option bool DIRT_IS_ENCODED;

uniform sampler2D plainGlow;
// In the map's texels.
uniform vec2 viewMiddle;

uniform sampler2D ghostDiscs;
// From the map's texels, counted from the middle of the view, to the uv of the discs: a scale and an offset.
uniform vec4 toDiscs;
uniform float ghostGain;

uniform sampler2D streaks;
uniform vec2 streakSize;
uniform vec2 streakScale;
uniform float streakGain;

uniform sampler2D dirt;
// From the map's texels, counted likewise, to its uv.
uniform vec2 dirtScale;
uniform float dirtLevel;
uniform float dirtGain;
// The bloom's widest blur lights the dirt. It has this many texels for each of the map's.
uniform sampler2D widestGlow;
uniform vec2 widestSize;
uniform float widestScale;
uniform float widestGain;
// The most that a pixel no brighter than white gives to the glow.
uniform float whiteGlow;

// A ghost's red lies this much further out, and its blue as much further in.
const float COLOR_SPLIT = 0.012;

// The discs have an empty border, which a tap outside them reads.
vec3 discsAt(vec2 fromMiddle) {
  return sampleSurface(ghostDiscs, fromMiddle * toDiscs.xy + toDiscs.zw).rgb;
}

// It lies on the line from the light through the middle, `scale` times as far out, and is that many times as large.
vec3 ghostAt(vec2 fromMiddle, float scale) {
  vec2 at = fromMiddle / scale;
  return mix(discsAt(at * (1.0 - COLOR_SPLIT)), discsAt(at * (1.0 + COLOR_SPLIT)), vec3(0.0, 0.5, 1.0));
}

vec4 shade(vec2 uv) {
  vec2 texel = uv * targetSize;
  vec2 fromMiddle = texel - viewMiddle;
  vec3 glow = fetchSurface(plainGlow, texel).rgb;
  vec3 flare = vec3(0.0);
  if (GHOSTS) {
    flare += ghostGain * (0.7 * ghostAt(fromMiddle, 0.45) + ghostAt(fromMiddle, -0.35) + 0.6 * ghostAt(fromMiddle, -0.8) + 0.25 * ghostAt(fromMiddle, -1.5));
  }
  if (STREAK) {
    flare += streakGain * tamed(sampleSpline(streaks, texel * streakScale - vec2(0.0, 0.5), streakSize).rgb);
  }
  if (DIRT) {
    vec3 around = widestGain * sampleSpline(widestGlow, texel * widestScale, widestSize).rgb;
    vec2 at = fromMiddle * dirtScale + 0.5;
    vec3 specks = textureLod(dirt, DIRT_IS_TARGET ? upright(at) : at, dirtLevel).rgb;
    flare += dirtGain * (DIRT_IS_ENCODED ? srgbToLinear(specks) : specks) * (around * max(1.0 - whiteGlow / (largest(around) + 1e-9), 0.0) + flare);
  }
  return vec4(min(glow + flare, vec3(60000.0)), 1.0);
}
