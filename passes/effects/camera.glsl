// The camera of the view that an effect runs in.
#include "../view-space.glsl"

option bool ORTHOGRAPHIC;
const bool effectIsFlat = ORTHOGRAPHIC;

uniform mat4 viewToWorld;
uniform mat4 effectView;
uniform vec3 effectEye;
