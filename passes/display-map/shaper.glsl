// The GPU side of src/color/lut-index.ts.

option bool INDEX_AXES;

// The bake is given the inverses of these.
uniform mat3 indexCones;
uniform mat3 indexAxes;
uniform float shaperPivot;
// The fraction of the curve that is used.
uniform float shaperReach;

// A square root with a linear toe.
vec3 softRoot(vec3 x) {
  return sqrt(x + 0.000016) - 0.004;
}

vec3 softSquare(vec3 x) {
  return x * (abs(x) + 0.008);
}

vec3 fromIndex(vec3 place) {
  vec3 shaped = shaperReach * (INDEX_AXES ? indexAxes * (place - vec3(0.0, 0.5, 0.5)) : place);
  vec3 c = softSquare(shaperPivot * shaped / (1.0 - min(abs(shaped), vec3(shaperReach))));
  return INDEX_AXES ? indexCones * c : c;
}
