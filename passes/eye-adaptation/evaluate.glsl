// The evaluative meter. A scene within the range that authors light for is left as it is, and one outside is brought
// back. All levels are in stops from paper white. docs/exposure.md gives the reasons for the limits.
#include "histogram.glsl"

uniform sampler2D meter;
uniform vec2 meterSize;
// 1 on a light, flat background, and 0 on any other.
uniform float lightBackground;
// The most that the scene's own lights leave to make up for.
uniform float stopsMissing;
// 1 where they are too weak to burn anything out.
uniform float moderateLighting;

const float DARKEST_HIGHLIGHTS = -3.7;
// Against a light background, a dark subject is plain to see.
const float DARKEST_ON_LIGHT = -5.6;
const float DARKEST_PEAK = -0.5;
const float BRIGHTEST_MEAN = 0.7;
const float BRIGHTEST_LAMP = 5.7;
// A subject whose highlights or mean are this many stops out of range is corrected in full. The mean varies more.
const float HIGHLIGHT_RAMP = 1.2;
const float MEAN_RAMP = 2.2;
// Where a correction aims the mean: a quarter of paper white.
const float GOAL_MEAN = -2.0;

// The log odds of being above an edge fall along a straight line for a subject of one level.
vec4 logOdds(vec4 fraction) {
  return log2((fraction + 1e-9) / max(1.0 - fraction, vec4(1e-6)));
}

// Each step from one edge to the next counts for as far as the odds stay above the goal.
float stepsAbove(vec4 lower, vec4 upper, float goal) {
  return dot(clamp((lower - goal) / max(lower - upper, vec4(1e-6)), vec4(0.0), vec4(1.0)), vec4(1.0));
}

// The levels that the brightest 2%, 1% and 0.2% of the subject reach.
vec3 findHighlights(float total) {
  vec3 goals = logOdds(vec4(0.02, 0.01, 0.002, 0.5)).xyz;
  vec3 levels = LOWEST_EDGE - 1.0 + goals / EDGE_SLOPE;
  float last = 20.0;
  for (int x = 1; x < int(meterSize.x); x++) {
    vec4 above = vec4(0.0);
    for (int y = 0; y < int(meterSize.y); y++) {
      above += fetchPrecise(meter, vec2(float(x), float(y)));
    }
    vec4 upper = logOdds(above / total);
    vec4 lower = vec4(last, upper.xyz);
    levels += vec3(stepsAbove(lower, upper, goals.x), stepsAbove(lower, upper, goals.y), stepsAbove(lower, upper, goals.z));
    last = upper.w;
  }
  return levels;
}

// How much of the full correction a dark subject gets. `even` is 1 if it has no shading.
float tooDark(float highlights, float peak, float even) {
  float stops = min(mix(DARKEST_HIGHLIGHTS, DARKEST_ON_LIGHT, lightBackground) - highlights, DARKEST_PEAK - peak);
  // One dark level on a light background is ink.
  return clamp(stops / HIGHLIGHT_RAMP, 0.0, 1.0) * (1.0 - even * lightBackground);
}

// The same for a bright one. `lamp` is 1 if it may be a lamp.
float tooBright(float highlights, float mean, float lamp) {
  float glare = min(highlights - BRIGHTEST_LAMP, mean - GOAL_MEAN + 0.5);
  return clamp(max((mean - mix(BRIGHTEST_MEAN, BRIGHTEST_LAMP, lamp)) / MEAN_RAMP, glare / HIGHLIGHT_RAMP), 0.0, 1.0);
}

// The exposure, in stops, for a subject of this mean level that fills this fraction of the picture.
float evaluate(float mean, float fraction) {
  vec3 levels = findHighlights(fraction * meterSize.y);
  // One percentile alone would leap when a lit screen in a dark room grew past it.
  float highlights = mix(levels.x, levels.y, 0.75);
  float wellExposed = min(GOAL_MEAN - mean, 0.3 - highlights);
  float even = 1.0 - smoothstep(0.08, 0.2, highlights - mean);
  // What fills the picture may be a room that the lights do not reach. What stands free is in their light.
  float enclosed = smoothstep(0.7, 0.95, fraction);

  float lifted = max(wellExposed, 0.0) * tooDark(highlights, levels.z, even * (1.0 - enclosed));
  float small = 1.0 - smoothstep(0.12, 0.45, fraction);
  float dimmed = min(wellExposed, 0.0) * tooBright(highlights, mean, small * max(1.0 - lightBackground, moderateLighting));
  // Something small with no shading is a lamp at any level. It is dimmed, but stays a light.
  return mix(min(lifted, stopsMissing), lifted, enclosed) + mix(dimmed, min(BRIGHTEST_LAMP - mean, 0.0), small * even);
}
