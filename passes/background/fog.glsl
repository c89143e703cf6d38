// Fog of the background's colour uncovers the background.
#include "../fog.glsl"
#include "take.glsl"

uniform vec4 takenFog;
uniform vec3 perFog;

extend separate with takeFog;

vec4 takeFog(vec4 color, float uncovered, vec2 texel) {
  return takeUpTo(color, fogAt(texel) * color.a, takenFog, perFog);
}
