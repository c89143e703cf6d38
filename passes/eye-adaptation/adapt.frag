// Wolfgang Engel, "Post-Processing Pipeline". A row of the state holds, in the fourth channel: the last 16
// measurements, newest first, and then the adapted value. 0 means that nothing was measured yet.
// - Row 0 follows the mean luminance. It ends with the anchor: the mean of the last frames that needed no correction.
// - Row 1 follows the luminance that is exposed to mid-grey. It ends with whether that is still moving.
#include "evaluate.glsl"

option bool EVALUATIVE;

uniform sampler2D previous;
uniform float scaledSeconds;
uniform float speedIntoDark;
uniform float keep;
// 1 to jump to this frame's measurement.
uniform float snap;
// 1 if the first frame is right by definition, as it is when the app keeps its renderer's look.
uniform float trustsAuthor;

// In stops: too little to see.
const float SETTLED = 0.03;

float past(float index, float row) {
  return fetchPrecise(previous, vec2(index, row)).a;
}

// The mean log luminance of the subject, and its total weight.
vec2 measureMean() {
  vec2 sums = vec2(0.0);
  for (int y = 0; y < int(meterSize.y); y++) {
    for (int x = 0; x < (EVALUATIVE ? 1 : int(meterSize.x)); x++) {
      vec4 cell = fetchPrecise(meter, vec2(float(x), float(y)));
      sums += cell.r * vec2(cell.a, 1.0);
    }
  }
  return vec2(sums.x / max(sums.y, 0.001), sums.y);
}

vec4 shade(vec2 uv) {
  vec2 at = floor(uv * targetSize);
  float adapted = past(16.0, at.y) * keep;
  vec2 mean = measureMean();
  float measured = exp2(mean.x);
  float anchor = past(17.0, 0.0) * keep;
  // How far out of range the scene is, in stops.
  float outOfRange = 1.0;
  if (EVALUATIVE) {
    float wanted = evaluate(mean.x, max(mean.y, 0.001) / meterSize.y);
    // One frame cannot tell a night scene from a fault, but its past can. When a lamp leaves the view, the mean hardly
    // moves. So a scene is lifted by no more than its mean has fallen since it was last in range.
    float fallen = anchor > 0.0 ? log2(anchor) - mean.x : wanted * (1.0 - trustsAuthor);
    float stops = clamp(wanted, min(mix(wanted, fallen, trustsAuthor), 0.0), max(fallen, 0.0));
    outOfRange = anchor == 0.0 && trustsAuthor > 0.5 ? 0.0 : max(wanted, -wanted * trustsAuthor);
    measured = at.y > 0.5 ? 0.18 * exp2(-stops) : measured;
  }
  // An empty picture tells the eye nothing.
  bool isEmpty = mean.y <= 0.001;
  measured = isEmpty ? adapted : measured;
  float speed = measured < adapted ? speedIntoDark : 1.0;
  bool jumps = adapted == 0.0 || snap * speed > 0.0;

  float low = measured;
  float high = measured;
  for (int i = 0; i < 15; i++) {
    float earlier = past(float(i), at.y);
    low = min(low, earlier);
    high = max(high, earlier);
  }
  // The eye moves only when the whole history lies on one side of it, and so does the anchor.
  float target = clamp(adapted, low, high);
  anchor = outOfRange < SETTLED && !isEmpty ? (jumps || anchor == 0.0 ? measured : clamp(anchor, low, high)) : anchor;
  // Engel's time constants: rods adapt at 0.2 a second, and cones at 0.4.
  float rods = 0.04 / (0.04 + adapted);
  float rate = mix(0.4, 0.2, rods) * speed;
  float next = max(adapted + (target - adapted) * (1.0 - exp(-scaledSeconds * rate)), min(adapted, target));

  float value = at.x > 15.5 ? next : past(max(at.x - 1.0, 0.0), at.y);
  float moving = jumps || speed == 0.0 ? 0.0 : step(SETTLED, abs(log2(max(measured, 1e-30) / max(next, 1e-30))));
  return vec4(vec3(0.0), at.x > 16.5 ? (at.y > 0.5 ? moving : anchor) : (at.x < 0.5 || jumps ? measured : value));
}
