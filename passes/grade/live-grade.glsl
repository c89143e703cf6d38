// The GPU side of src/color/grade.ts, which states the order. It runs on each pixel, as a LUT cannot hold its creases.
#include "../../src/gpu/transfer.glsl"
#include "primaries.glsl"

uniform mat3 gradeMatrix;
uniform vec3 cdlSlope;
uniform vec3 cdlOffset;
uniform vec3 cdlPower;
uniform vec3 shadows;
uniform vec3 midtones;
uniform vec3 highlights;
uniform float cdlSaturation;
uniform float gradeContrast;
uniform float gradeSaturation;
uniform float gradeVibrance;
uniform vec3 keptHue;
// The cosines of the hue distances at which a colour is wholly gone, and wholly kept.
uniform vec2 keptWindow;
uniform float keptAmount;

extend display with applyLiveGrade;

vec3 powerAboveZero(vec3 x, vec3 exponent) {
  return piecewise(x, 0.0, x, pow(max(x, vec3(1e-20)), exponent));
}

vec3 cubicContrast(vec3 x, float contrast) {
  vec3 low = clamp(x, vec3(0.0), vec3(1.0));
  vec3 high = max(x, vec3(1.0));
  return x - contrast * ((low - 1.0) * low * (low - 0.5) + 0.5 * (1.0 - 1.0 / high) / high);
}

vec3 resaturate(vec3 c, float amount) {
  float y = max(rec709Luminance(c), 1e-9);
  vec3 bent = powerAboveZero(min(c / y, vec3(1e4)), vec3(max(amount, 1.0)));
  return mix(vec3(y), bent * (y / max(rec709Luminance(bent), 1e-9)), min(amount, 1.0));
}

vec3 liveGrade(vec3 scene) {
  vec3 c = min(powerAboveZero(gradeMatrix * scene * cdlSlope + cdlOffset, cdlPower), vec3(1e9));
  c = max(mix(vec3(rec709Luminance(c)), c, cdlSaturation), min(scene, vec3(0.0)));

  float stops = log2(max(rec709Luminance(c), 1e-9) / 0.18);
  c *= mix(mix(shadows, midtones, smoothstep(-4.0, 0.0, stops)), highlights, smoothstep(0.0, 3.0, stops));
  c = cubicContrast(c, gradeContrast);

  vec3 root = sqrt(max(c, vec3(0.0)));
  vec3 chroma = root - (root.r + root.g + root.b) / 3.0;
  float vividness = min(1.5 * dot(chroma, chroma) / max(dot(root, root), 1e-9), 1.0);
  float kept = smoothstep(keptWindow.x, keptWindow.y, dot(chroma, keptHue) / max(length(chroma), 1e-6));
  float vibrance = 1.0 + gradeVibrance * (1.0 - vividness) * (1.0 - vividness);
  return resaturate(c, gradeSaturation * vibrance * mix(1.0, kept * smoothstep(0.01, 0.1, vividness), keptAmount));
}

vec3 applyLiveGrade(vec3 color) {
  return max(gradeToWorking * liveGrade(gradeFromWorking * color), vec3(0.0));
}
