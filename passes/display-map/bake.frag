// One node of the baked LUT: grade, mapper, legacy looks, gamut. The GPU side of src/color/reference.ts.
#include "../grade/grade.glsl"
#include "frostbite.glsl"
#include "tone-curves.glsl"
#include "atlas.glsl"
#include "shaper.glsl"

// From the index's units and primaries to Rec.709 whose 1.0 is paper white.
uniform mat3 toScene;
uniform mat3 toDisplay;
uniform mat3 toWorking;
// Paper white and the peak, over SDR white. SDR white over 10000 nits.
uniform vec3 mapTerms;

bool fits(vec3 rec709) {
  vec3 c = toDisplay * rec709;
  return least(c) >= -0.004 * largest(c);
}

vec3 fitChroma(vec3 c) {
  vec3 fitted = c;
  if (!fits(c)) {
    vec3 ictcp = toIctcp(c * mapTerms.z);
    float share = 0.0;
    float stride = 0.5;
    // A count that is 0 for most colours lets a software GPU skip the loop.
    int steps = fits(c) ? 0 : 11;
    fitted = fromIctcp(vec3(ictcp.x, 0.0, 0.0)) / mapTerms.z;
    for (int i = 0; i < steps; i++) {
      vec3 trial = fromIctcp(vec3(ictcp.x, ictcp.yz * (share + stride))) / mapTerms.z;
      if (fits(trial)) {
        share += stride;
        fitted = trial;
      }
      stride *= 0.5;
    }
  }
  return fitted;
}

vec4 shade(vec2 uv) {
  float headroom = mapTerms.y;
  vec3 x = min(gradeScene(toScene * fromIndex(atlasNode(uv))) * mapTerms.x, vec3(1e6));
  float top = max(largest(x), 1e-9);
  vec3 shoulders = shoulder(vec3(top / headroom, top, 0.0));
  float gain = headroom * shoulders.x / shoulders.y;

  vec3 c = max(x, vec3(0.0));
  if (MAPPER == 0) {
    c = frostbiteMapper(x / headroom) * headroom;
  } else if (MAPPER != 10) {
    c = toneCurve(c) * gain;
  }
  if (FIRST_LOOK == 2 || SECOND_LOOK == 2) {
    c = MAPPER == 0 ? c : clamp(c, vec3(0.0), vec3(headroom));
    c = gradeDisplay(c, max(gain, largest(c)), headroom);
  }
  // Stored unclipped and in the index's own primaries: a crease, or a matrix under the root, interpolates badly.
  c = toWorking * (MAPPER == 0 ? fitChroma(c) : c) / headroom;
  return vec4(sign(c) * softRoot(min(abs(c), vec3(1e4))), 1.0);
}
