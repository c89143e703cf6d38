// LUTs, tone mapper, legacy LUTs, gamut. The GPU side of src/color/reference.ts.
#include "../luts.glsl"
#include "../highlight-gain.glsl"
#include "frostbite.glsl"
#include "gt7.glsl"
#include "tone-curves.glsl"

option bool DISPLAY_LUTS;
option bool FOLLOWS_RENDERER;
// Whether the colour is display light already, as kept-look/ has developed it.
option bool IS_DEVELOPED;

uniform mat3 workingToRec709;
uniform mat3 toDisplay;
uniform mat3 toMapped;
// Paper white and the peak, over SDR white.
uniform float paperWhite;
uniform float headroom;
// SDR white over 10000 nits.
uniform float sdrWhiteInPq;

bool fits(vec3 rec709) {
  vec3 c = toDisplay * rec709;
  return least(c) >= -0.004 * largest(c);
}

vec3 fitChroma(vec3 c) {
  vec3 fitted = c;
  if (!fits(c)) {
    vec3 ictcp = toIctcp(c * sdrWhiteInPq);
    float fraction = 0.0;
    float stride = 0.0;
    // Grey comes first, and then a bisection. A software GPU runs the branch for all colours, but a loop of no steps only once.
    int steps = fits(c) ? 0 : 12;
    for (int i = 0; i < steps; i++) {
      vec3 trial = fromIctcp(vec3(ictcp.x, ictcp.yz * (fraction + stride))) / sdrWhiteInPq;
      if (i == 0 || fits(trial)) {
        fraction += stride;
        fitted = trial;
      }
      stride = i == 0 ? 0.5 : 0.5 * stride;
    }
  }
  return fitted;
}

// From exposed light in the working primaries to display light. It is not clipped.
vec3 mapLight(vec3 exposed) {
  vec3 graded = min(sceneLut(workingToRec709 * exposed), vec3(1e6));
  vec3 x = graded * paperWhite;
  // The floor is well inside the shoulder's straight part, and keeps 0 / 0 away from black.
  float top = max(largest(x), 0.001);
  vec3 shoulders = shoulder(vec3(top / headroom, top, 0.0));
  float gain = FOLLOWS_RENDERER ? highlightGain(top, headroom) : headroom * shoulders.x / shoulders.y;

  vec3 c = max(x, vec3(0.0));
  if (IS_DEVELOPED) {
    c = x;
    gain = 1.0;
  } else if (MAPPER == MAPPER_FROSTBITE) {
    c = frostbiteToneMap(x / headroom) * headroom;
  } else if (MAPPER == MAPPER_GT7) {
    float unit = 100.0 * sdrWhiteInPq;
    // Its ceiling is a crease, and so is left to fit.glsl, unless a LUT comes between.
    c = gt7ToneMap(x * unit, headroom * unit, DISPLAY_LUTS ? headroom * unit : 1e6) / unit;
  } else if (FOLLOWS_RENDERER) {
    c = clamp(toneCurve(c), 0.0, 1.0) * gain;
  } else if (MAPPER != MAPPER_NONE) {
    c = toneCurve(c) * gain;
  }
  if (DISPLAY_LUTS) {
    c = MAPPER == MAPPER_FROSTBITE ? c : clamp(c, vec3(0.0), vec3(headroom));
    c = displayLut(c, graded, max(gain, largest(c)), headroom);
  }
  c = toMapped * (MAPPER == MAPPER_FROSTBITE ? fitChroma(c) : c);
  // fit.glsl undoes this, which makes GT7's toe a straight line for the LUT.
  return MAPPER == MAPPER_GT7 ? power(c, 1.0 / GT7_TOE_POWER) : c;
}
