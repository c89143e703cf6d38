// What an effect with `readsDepth` may call.
#include "../depth.glsl"
#include "camera.glsl"

float distanceAt(vec2 uv) {
  return fetchDistance(insideScene(texelAt(uv)));
}

vec3 worldPositionAt(vec2 uv) {
  vec3 position = viewPositionOf(uv * sceneSize - 0.5, distanceAt(uv));
  return (viewToWorld * vec4(position.xy, -position.z, 1.0)).xyz;
}
