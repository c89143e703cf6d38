#include "subject.glsl"
#include "histogram.glsl"

// Each row of the histogram samples two lines of the picture.
const float SAMPLES_IN_A_LINE = 96.0;
const float SAMPLES = 192.0;
// By luminance alone, a blue scene would count as a dark one. So a colour counts as at least this much of its largest channel.
const float LEAST_LUMINANCE = 0.4;

vec4 shade(vec2 uv) {
  float column = floor(uv.x * targetSize.x);
  vec4 edges = LOWEST_EDGE + 4.0 * (column - 1.0) + vec4(0.0, 1.0, 2.0, 3.0);
  vec4 above = vec4(0.0);
  float sum = 0.0;
  float total = 0.0;
  for (int i = 0; i < int(SAMPLES); i++) {
    vec2 at = vec2((float(i >> 1) + 0.5) / SAMPLES_IN_A_LINE, uv.y + (float(i & 1) - 0.5) * 0.5 / targetSize.y);
    vec2 texel = insideScene(floor(at * sceneSize));
    vec4 drawn = fetchDrawn(texel);
    float uncovered = uncoveredAt(0.0, drawn);
    vec4 scene = separate(withOpacity(drawn), uncovered, texel);
    // Additive light is no brighter for covering little.
    float luminance = max(dot(scene.rgb, lumaWeights), LEAST_LUMINANCE * largest(scene.rgb)) / max(scene.a, 0.5);
    float weight = subjectWeight(luminance, min(scene.a, 1.0 - uncovered));
    float level = log2(max(luminance, 1e-12));
    above += weight / (1.0 + exp2(min((edges - level) * EDGE_SLOPE, vec4(60.0))));
    sum += weight * level;
    total += weight;
  }
  return column < 0.5 ? vec4(vec3(total / SAMPLES), sum / max(total, 1e-12)) : above / SAMPLES;
}
