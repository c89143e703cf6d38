// The GPU side of src/color/gt7.ts. `curveIn` leads to Rec.2020.
#include "frostbite.glsl"
#include "tone-curves.glsl"

const float TOE_END = 0.538;
const float SHOULDER_START = 0.444;
const float SHOULDER_RISE = 0.74133333;
const float SAME_HUE_SHARE = 0.6;

// The published `ceiling` is the peak.
vec3 gt7ToneMap(vec3 c, float peak, float ceiling) {
  vec3 wide = max(curveIn * c, vec3(0.0));
  vec3 over = max(wide / peak - SHOULDER_START, vec3(0.0));
  vec3 rolled = min(wide, peak * (SHOULDER_START + SHOULDER_RISE * (1.0 - exp(-over / SHOULDER_RISE))));
  vec3 perChannel = mix(TOE_END * power(rolled / TOE_END, GT7_TOE_POWER), rolled, smoothstep(vec3(0.0), vec3(TOE_END), rolled));
  vec3 original = toIctcp(0.01 * c);
  float chromaKept = 1.0 - smoothstep(0.98, 1.16, original.x / linearToPq(vec3(0.01 * peak)).x);
  vec3 sameHue = 100.0 * fromIctcp(vec3(toIctcp(rec2020ToRec709 * (0.01 * perChannel)).x, original.yz * chromaKept));
  return rec2020ToRec709 * min(mix(perChannel, max(curveIn * sameHue, vec3(0.0)), SAME_HUE_SHARE), vec3(ceiling));
}
