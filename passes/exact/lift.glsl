// Takes exact objects out of the picture before it is tone mapped.
#include "../canvas-picture.glsl"
#include "../marks.glsl"
#include "../pixel.glsl"

extend light with liftExact;

// The least difference in coverage that two neighbours must have to tell an object's colour from the rest.
const float LEAST_SPAN = 0.2;

// A pixel on an edge is a mix. Its neighbours tell the object's colour from what lies behind it.
Pixel liftExact(Pixel current, vec2 uv) {
  vec2 texel = texelAt(uv);
  float coverage = min(fetchMarks(texel).g, 1.0);
  if (coverage > 0.0) {
    vec2 fullest = texel;
    vec2 emptiest = texel;
    vec2 span = vec2(coverage);
    if (coverage < FULL_COVERAGE) {
      for (int i = 0; i < 4; i++) {
        vec2 at = cornerNeighbour(texel, i);
        float other = fetchMarks(at).g;
        emptiest = other < span.x ? at : emptiest;
        fullest = other > span.y ? at : fullest;
        span = vec2(min(span.x, other), max(span.y, other));
      }
    }
    vec3 own = canvasPictureAt(fetchDrawn(fullest), fullest).rgb;
    vec3 rest = canvasPictureAt(fetchDrawn(emptiest), emptiest).rgb;
    // On the line through the two, where the object would cover it all.
    float beyond = (1.0 - span.y) / max(span.y - span.x, LEAST_SPAN);
    current.exact = vec4(own + (own - rest) * beyond, coverage);
    if (span.x < coverage) {
      current.color = fetchScene(emptiest);
    }
  }
  return current;
}
