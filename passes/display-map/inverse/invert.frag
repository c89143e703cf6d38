// Finds the light that the Frostbite tone mapper shows as this node's colour, or as near to it as it can, by
// Levenberg-Marquardt steps on square roots.
#include "domain.glsl"
#include "../atlas.glsl"

vec3 shown(vec3 root) {
  vec3 c = max(frostbiteToneMap(root * root), vec3(0.0));
  return sqrt(c / max(largest(c), 1.0) + 0.0004);
}

vec4 shade(vec2 uv) {
  vec3 start = atlasNode(uv) * ROOT_OF_TOP;
  vec3 goal = sqrt(shoulder(start * start) + 0.0004);
  // The tone mapper pales bright colours, so a saturated one is sought from below.
  vec3 root = start * min(1.0, (1.0 + least(start)) / max(largest(start), 0.001));
  vec3 here = shown(root);
  float damping = 0.02;
  for (int i = 0; i < 16; i++) {
    vec3 byRed = (shown(root + vec3(0.01, 0.0, 0.0)) - here) * 100.0;
    vec3 byGreen = (shown(root + vec3(0.0, 0.01, 0.0)) - here) * 100.0;
    vec3 byBlue = (shown(root + vec3(0.0, 0.0, 0.01)) - here) * 100.0;
    vec3 miss = goal - here;
    vec3 pull = vec3(dot(byRed, miss), dot(byGreen, miss), dot(byBlue, miss));
    // A channel that is held at zero takes no part in the step.
    vec3 free = max(step(0.001, root), step(0.0, pull));
    byRed *= free.r;
    byGreen *= free.g;
    byBlue *= free.b;
    pull *= free;
    vec3 a = vec3(dot(byRed, byRed) + damping, dot(byRed, byGreen), dot(byRed, byBlue));
    vec3 b = vec3(a.y, dot(byGreen, byGreen) + damping, dot(byGreen, byBlue));
    vec3 c = vec3(a.z, b.z, dot(byBlue, byBlue) + damping);
    vec3 move = vec3(dot(pull, cross(b, c)), dot(pull, cross(c, a)), dot(pull, cross(a, b))) / dot(a, cross(b, c));
    vec3 trial = clamp(root + clamp(move, vec3(-0.2), vec3(0.2)), vec3(0.0), vec3(ROOT_OF_TOP));
    vec3 there = shown(trial);
    // The margin keeps rounding noise from moving a node that is already right.
    bool better = distance(there, goal) < length(miss) - 0.0001;
    root = better ? trial : root;
    here = better ? there : here;
    damping *= better ? 0.4 : 3.0;
  }
  return vec4(root, 1.0);
}
