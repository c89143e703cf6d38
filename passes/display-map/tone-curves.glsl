// The GPU side of src/color/tone-curves.ts and filmic-curve.ts.
#include "../../src/gpu/transfer.glsl"

choice MAPPER of ToneCurve in "../../src/color/tone-curves.ts";
option bool ON_LUMINANCE;

uniform mat3 curveIn;
uniform mat3 curveOut;
uniform mat3 rec2020ToRec709;
// Of a colour above white with no curve: how much is clipped channel by channel, and not dimmed as a whole.
uniform float clippedShare;
uniform float reinhardInverseWhiteSquared;
// A segment of the filmic curve is origin.y + scale.y * ((x - origin.x) * scale.x) ^ power.
uniform vec2 toeOrigin;
uniform vec2 toeScale;
uniform float toePower;
uniform float toeEnd;
uniform vec2 straightOrigin;
uniform vec2 straightScale;
uniform float straightPower;
uniform float straightEnd;
uniform vec2 shoulderOrigin;
uniform vec2 shoulderScale;
uniform float shoulderPower;

vec3 segment(vec2 origin, vec2 scale, float exponent, vec3 x) {
  return origin.y + scale.y * power(min((x - origin.x) * scale.x, vec3(1.0)), exponent);
}

vec3 filmic(vec3 x) {
  vec3 straight = segment(straightOrigin, straightScale, straightPower, x);
  vec3 upper = piecewise(x, straightEnd, straight, segment(shoulderOrigin, shoulderScale, shoulderPower, x));
  return piecewise(x, toeEnd, segment(toeOrigin, toeScale, toePower, x), upper);
}

vec3 uncharted2(vec3 x) {
  return (x * (0.15 * x + 0.05) + 0.004) / (x * (0.15 * x + 0.5) + 0.06) - 0.06666667;
}

vec3 agxContrast(vec3 linear) {
  vec3 x = clamp((log2(max(linear, vec3(1e-10))) + 12.47393) / 16.5, vec3(0.0), vec3(1.0));
  return (((((15.5 * x - 40.14) * x + 31.96) * x - 6.868) * x + 0.4298) * x + 0.1191) * x - 0.00232;
}

vec3 neutral(vec3 c) {
  float low = min(least(c), 0.08);
  vec3 lowered = c - low + 6.25 * low * low;
  float peak = max(largest(lowered), 0.76);
  float mapped = 1.0 - 0.0576 / (peak - 0.52);
  return mix(vec3(mapped), lowered * (mapped / peak), 1.0 / (0.15 * (peak - mapped) + 1.0));
}

vec3 toneCurve(vec3 c) {
  float y = max(rec709Luminance(c), 1e-9);
  vec3 mapped = c;
  if (MAPPER == MAPPER_FILMIC) {
    mapped = ON_LUMINANCE ? c * filmic(vec3(y)) / y : filmic(c);
  } else if (MAPPER == MAPPER_REINHARD || MAPPER == MAPPER_REINHARD_WHITE) {
    mapped = c * ((1.0 + y * reinhardInverseWhiteSquared) / (1.0 + y));
  } else if (MAPPER == MAPPER_REINHARD_CHANNELS) {
    mapped = c / (1.0 + c);
  } else if (MAPPER == MAPPER_KEEP_HUE) {
    mapped = mix(c / max(largest(c), 1.0), min(c, vec3(1.0)), clippedShare);
  } else if (MAPPER == MAPPER_EXPONENTIAL) {
    mapped = 1.0 - exp(-c);
  } else if (MAPPER == MAPPER_HEJL) {
    vec3 x = max(c - 0.004, vec3(0.0));
    mapped = power(x * (6.2 * x + 0.5) / (x * (6.2 * x + 1.7) + 0.06), 2.2);
  } else if (MAPPER == MAPPER_UNCHARTED2) {
    mapped = uncharted2(2.0 * c) / uncharted2(vec3(11.2));
  } else if (MAPPER == MAPPER_ACES) {
    vec3 x = curveIn * c / 0.6;
    mapped = curveOut * ((x * (x + 0.0245786) - 0.000090537) / (x * (0.983729 * x + 0.432951) + 0.238081));
  } else if (MAPPER == MAPPER_AGX) {
    mapped = rec2020ToRec709 * power(curveOut * agxContrast(curveIn * c), 2.2);
  } else if (MAPPER == MAPPER_NEUTRAL) {
    mapped = neutral(c);
  }
  return mapped;
}
