// Places in the camera's space, with z along its axis. passes/view-space.ts sets these inputs.

// From a texel to the x and y of its ray: a scale and an offset.
uniform vec4 texelToRay;
// 1 for a perspective camera, and 0 for an orthographic one.
uniform float raysSpread;

float spreadAt(float away) {
  return mix(1.0, away, raysSpread);
}

vec3 viewPositionOf(vec2 texel, float away) {
  return vec3((texel * texelToRay.xy + texelToRay.zw) * spreadAt(away), away);
}
