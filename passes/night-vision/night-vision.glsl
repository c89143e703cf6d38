// Rods see no colour, and less contrast.
#include "rods.glsl"

uniform mat3 workingToXyz;
uniform vec3 nightColor;

extend light with seeAtNight;

// The slope of the night's tones around mid-grey, in stops per stop.
const float NIGHT_CONTRAST = 0.85;

vec3 seeWithRods(vec3 exposed) {
  vec3 xyz = workingToXyz * exposed;
  // Larson's scotopic luminance, scaled so that it equals Y for D65.
  float rods = xyz.y * (1.33 * (1.0 + (xyz.y + xyz.z) / max(xyz.x, 1e-9)) - 1.68) / 2.573;
  float flattened = 0.18 * pow(max(rods, 1e-12) / 0.18, NIGHT_CONTRAST);
  return mix(exposed, flattened * nightColor, rodWeight(exposed));
}

Pixel seeAtNight(Pixel current, vec2 uv) {
  current.glow = seeWithRods(current.glow);
  // Light that covers nothing has no alpha to divide by.
  float alpha = current.color.a > 0.0 ? current.color.a : 1.0;
  current.color.rgb = seeWithRods(current.color.rgb / alpha) * alpha;
  return current;
}
