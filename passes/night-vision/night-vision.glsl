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
  vec4 sum = scene;
  for (int i = 0; i < 4; i++) {
    vec2 corner = vec2(float(i & 1), float(i >> 1)) * 2.0 - 1.0;
    sum += fetchScene(insideScene(texel + corner * reach), exposure);
  }
  return mix(scene, sum / 5.0, rodShare(sum.rgb / 5.0, night));
}

vec3 seeWithRods(vec3 exposed, float night) {
  vec3 xyz = workingToXyz * exposed;
  // Larson's scotopic luminance, scaled so that it equals Y for D65.
  float rods = xyz.y * (1.33 * (1.0 + (xyz.y + xyz.z) / max(xyz.x, 1e-9)) - 1.68) / 2.573;
  float flattened = 0.18 * pow(max(rods, 1e-12) / 0.18, 0.85);
  return mix(exposed, flattened * nightColor, rodShare(exposed, night));
}
