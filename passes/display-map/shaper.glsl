// The GPU side of src/color/lut-index.ts.

option bool INDEX_AXES;

// The bake is given the inverses of these.
uniform mat3 indexCones;
uniform mat3 indexAxes;

const float SHAPER_TOP = 0.98461538;

vec3 softRoot(vec3 x) {
  return sqrt(x + 0.0009) - 0.03;
}

vec3 softSquare(vec3 x) {
  return x * (abs(x) + 0.06);
}

vec3 toIndex(vec3 c) {
  vec3 root = softRoot(INDEX_AXES ? max(indexCones * c, vec3(0.0)) : c);
  vec3 shaped = root / (SHAPER_TOP * root + SHAPER_TOP);
  return INDEX_AXES ? indexAxes * shaped + vec3(0.0, 0.5, 0.5) : shaped;
}

vec3 fromIndex(vec3 place) {
  vec3 shaped = SHAPER_TOP * (INDEX_AXES ? indexAxes * (place - vec3(0.0, 0.5, 0.5)) : place);
  vec3 c = softSquare(shaped / (1.0 - min(abs(shaped), vec3(SHAPER_TOP))));
  return INDEX_AXES ? indexCones * c : c;
}
