// Wolfgang Engel, "Post-Processing Pipeline". The state is one row, in the fourth channel: the last 16
// measured averages, newest first, then the adapted luminance. 0 means that nothing was measured yet.

uniform sampler2D meter;
uniform sampler2D previous;
uniform float scaledSeconds;
uniform float keep;

float past(float index) {
  return fetchSurface(previous, vec2(index, 0.0)).a;
}

// The log-average luminance, or 0 for an empty picture.
float measure() {
  float sum = 0.0;
  float total = 0.0;
  for (int y = 0; y < 16; y++) {
    for (int x = 0; x < 16; x++) {
      vec4 cell = fetchSurface(meter, vec2(float(x), float(y)));
      sum += cell.r * cell.a;
      total += cell.r;
    }
  }
  return total > 0.001 ? exp2(sum / max(total, 0.001)) : 0.0;
}

vec4 shade(vec2 uv) {
  float index = floor(uv.x * 17.0);
  float adapted = past(16.0) * keep;
  float measured = measure();
  // An empty picture tells the eye nothing.
  measured = measured > 0.0 ? measured : adapted;

  float low = measured;
  float high = measured;
  for (int i = 0; i < 15; i++) {
    low = min(low, past(float(i)));
    high = max(high, past(float(i)));
  }
  // The eye moves only when the whole history lies on one side of it.
  float target = clamp(adapted, low, high);
  float rods = 0.04 / (0.04 + adapted);
  float next = adapted + (target - adapted) * (1.0 - exp(-scaledSeconds * mix(0.4, 0.2, rods)));

  float value = index > 15.5 ? max(next, min(adapted, target)) : past(max(index - 1.0, 0.0));
  return vec4(vec3(0.0), index < 0.5 || adapted == 0.0 ? measured : value);
}
