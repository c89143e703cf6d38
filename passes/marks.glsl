// Where the marked objects are. The chain sets these inputs for each view.
#include "depth.glsl"

option bool MARKED;
option bool MARKS_ANTIALIASED;
option bool MARKED_DEPTH;

// As `fetchMarks` gives them, but negative where depth is not tested.
uniform sampler2D markMasks;
uniform sampler2D maskDepth;
// Of the objects that are marked with `depth`.
uniform sampler2D markedDepth;

// Half floats round a mask that covers the whole texel to at least this.
const float FULL_COVERAGE = 0.99;

bool isMarkHidden(vec2 texel, float coverage) {
  vec2 at = texel;
  float away = toDistance(fetchDepth(maskDepth, at, vec2(1.0)));
  if (MARKS_ANTIALIASED) {
    // On an edge, the samples that give the depth may have missed the object.
    if (coverage < FULL_COVERAGE) {
      for (int i = 0; i < 4; i++) {
        float other = toDistance(fetchDepth(maskDepth, cornerNeighbour(texel, i), vec2(1.0)));
        at = other < away ? cornerNeighbour(texel, i) : at;
        away = min(away, other);
      }
    }
  }
  return away - fetchDistance(at) > DEPTH_TOLERANCE * abs(away);
}

// Each times its coverage of the texel: the strength of marked glow, exact objects, and all whose glow is marked.
vec3 fetchMarks(vec2 texel) {
  vec3 marks = vec3(0.0);
  if (MARKED) {
    marks = texelFetch(markMasks, ivec2(hostTexel(texel)), 0).rgb;
    if (marks.b > 0.0) {
      marks = isMarkHidden(texel, marks.b) ? vec3(0.0) : marks;
    }
  }
  return abs(marks);
}

// The distance of the nearest thing there that the lens is to treat as solid.
float fetchMarkedDistance(vec2 texel) {
  float away = fetchDistance(texel);
  return MARKED_DEPTH ? min(away, toDistance(fetchDepth(markedDepth, texel, vec2(1.0)))) : away;
}
