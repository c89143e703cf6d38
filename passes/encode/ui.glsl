#include "../pixel.glsl"
#include "signal.glsl"

option bool UI_DECODED;
option bool UI_PREMULTIPLIED;
option bool UI_IS_TARGET;

uniform sampler2D uiTexture;
uniform vec2 uiLow;
uniform vec2 uiHigh;
uniform float uiGain;
uniform mat3 uiToDisplay;

extend finish with addUi;

// Display light, with straight alpha.
vec4 sampleUi(vec2 uv) {
  vec4 ui = vec4(0.0);
  if (uv.x >= uiLow.x && uv.y >= uiLow.y && uv.x <= uiHigh.x && uv.y <= uiHigh.y) {
    ui = textureLod(uiTexture, UI_IS_TARGET ? upright(uv) : uv, 0.0);
    vec3 light = ui.rgb;
    if (!UI_DECODED || UI_PREMULTIPLIED || CURVE == CURVE_REC709 || CURVE == CURVE_POWER) {
      vec3 codes = UI_DECODED ? linearToSrgb(ui.rgb) : ui.rgb;
      light = fromSdrCodes(UI_PREMULTIPLIED ? min(codes / max(ui.a, 0.001), vec3(1.0)) : codes);
    }
    ui = vec4(uiToDisplay * light * uiGain, ui.a);
  }
  return ui;
}

Pixel addUi(Pixel current) {
  return layOver(current, sampleUi(current.uv));
}
