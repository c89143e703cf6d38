// Where the background is bare and has no glow on it, its typed colour is the whole answer.
#include "match.glsl"

once vec3 typedSignal = encodeTyped();

extend signalFromLight with showBareBackground;

vec3 encodeTyped() {
  return toSignal(fromCodes(typedBackground));
}

vec4 showBareBackground(vec4 unknown, Pixel current) {
  bool isBare = largest(current.sharp.rgb) + current.sharp.a <= 0.0 && current.drawn.a >= opaqueAlpha;
  return isBare && !showsGlow(current.glow, restoredColor) ? vec4(typedSignal, 1.0) : unknown;
}
