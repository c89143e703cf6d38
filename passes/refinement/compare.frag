// Four texels: the picture's hash, the nearest distance, the run, and whether a change has just been seen. The run
// counts the probes in a row that found the picture as it was, or below 0 those that found it changed.

uniform sampler2D previous;
uniform float keep;
uniform sampler2D wholePrint;
// 0 where this probe is not to be compared with the last.
uniform float continuesRun;
// Between these two, the picture neither changes by itself nor is the one that the samples were taken from.
uniform vec2 unsettledRuns;

vec4 shade(vec2 uv) {
  vec4 found = fetchPrecise(wholePrint, vec2(0.0));
  float before = fetchPrecise(previous, vec2(2.0, 0.0)).a;
  float run = keep * continuesRun * (found.r == fetchPrecise(previous, vec2(0.0)).a ? max(before, 0.0) + 1.0 : min(before, 0.0) - 1.0);
  float unsettled = run > unsettledRuns.x && max(run, 0.0) < unsettledRuns.y ? 1.0 : 0.0;
  return vec4(vec3(0.0), uv.x < 0.5 ? (uv.x < 0.25 ? found.r : found.g) : (uv.x < 0.75 ? run : unsettled));
}
