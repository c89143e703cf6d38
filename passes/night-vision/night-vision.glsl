// The scotopic view of Wolfgang Engel's "Post-Processing Pipeline".
#include "../scene/scene.glsl"
#include "../eye-adaptation/exposure.glsl"

uniform mat3 workingToXyz;
uniform vec3 nightColor;
// Intensity, and the luminance at which the effect starts.
uniform vec2 nightTerms;

float nightShare() {
  return nightTerms.x * smoothstep(0.0, log2(10.0), log2(nightTerms.y / adaptedLuminance()));
}

float rodShare(vec3 exposed, float night) {
  return night * (1.0 - smoothstep(0.7, 3.0, largest(exposed)));
}

vec4 loseAcuity(vec4 scene, vec2 texel, float exposure, float night) {
  float reach = ceil(sceneSize.y / 720.0);
  vec4 sum = vec4(0.0);
  // A star would show the filter's shape, so a neighbour counts for only so much.
  vec4 limit = vec4(4.0 * scene.rgb + 0.02, 1.0);
  for (int y = -1; y < 2; y++) {
    for (int x = -1; x < 2; x++) {
      sum += min(fetchScene(insideScene(texel + vec2(float(x), float(y)) * reach), exposure), limit);
    }
  }
  return mix(scene, sum / 9.0, rodShare(scene.rgb, night));
}

vec3 seeWithRods(vec3 exposed, float night) {
  vec3 xyz = workingToXyz * exposed;
  // Larson's scotopic luminance, scaled so that it equals Y for D65.
  float rods = xyz.y * (1.33 * (1.0 + (xyz.y + xyz.z) / max(xyz.x, 1e-9)) - 1.68) / 2.573;
  float flattened = 0.18 * pow(max(rods, 1e-12) / 0.18, 0.85);
  return mix(exposed, flattened * nightColor, rodShare(exposed, night));
}
