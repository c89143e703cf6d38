// The masks of see-through.ts.
#include "../depth.glsl"

option bool HAS_MASK;

uniform sampler2D seeThroughMask;
uniform sampler2D seeThroughDepth;

// How opaque the see-through things in front of a texel are, if there are any.
float seeThroughOpacity(vec2 texel, float otherwise) {
  float opacity = otherwise;
  if (HAS_MASK) {
    ivec2 at = ivec2(Y_DOWN ? vec2(texel.x, sceneSize.y - 1.0 - texel.y) : texel);
    float mask = texelFetch(seeThroughMask, at, 0).r;
    float depth = texelFetch(seeThroughDepth, at, 0).r;
    float away = toDistance(depth);
    bool isInFront = depth != farDepth && away - fetchDistance(texel) < DEPTH_TOLERANCE * abs(away);
    opacity = isInFront || mask < 0.0 ? abs(mask) : otherwise;
  }
  return opacity;
}
