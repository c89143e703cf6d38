#include "../pixel.glsl"
#include "../../src/gpu/transfer.glsl"

choice UI_CURVE of Curve in "curves.ts";
option bool UI_DECODED;
option bool UI_PREMULTIPLIED;
option bool UI_IS_TARGET;

uniform sampler2D uiTexture;
uniform vec2 uiLow;
uniform vec2 uiHigh;
uniform float uiGain;
uniform float uiGamma;
uniform mat3 uiToDisplay;

extend finish with addUi;

// An SDR output reads UI codes through its own curve, so that they come out as they went in.
vec3 fromSdrCodes(vec3 codes) {
  return UI_CURVE == UI_CURVE_REC709 ? rec709ToLinear(codes) : (UI_CURVE == UI_CURVE_POWER ? power(codes, uiGamma) : srgbToLinear(codes));
}

// Display light, with straight alpha.
vec4 sampleUi(vec2 uv) {
  vec4 ui = vec4(0.0);
  if (uv.x >= uiLow.x && uv.y >= uiLow.y && uv.x <= uiHigh.x && uv.y <= uiHigh.y) {
    ui = textureLod(uiTexture, UI_IS_TARGET ? upright(uv) : uv, 0.0);
    vec3 light = ui.rgb;
    if (!UI_DECODED || UI_PREMULTIPLIED || UI_CURVE == UI_CURVE_REC709 || UI_CURVE == UI_CURVE_POWER) {
      vec3 codes = UI_DECODED ? linearToSrgb(ui.rgb) : ui.rgb;
      light = fromSdrCodes(UI_PREMULTIPLIED ? min(codes / max(ui.a, 0.001), vec3(1.0)) : codes);
    }
    ui = vec4(uiToDisplay * light * uiGain, ui.a);
  }
  return ui;
}

Pixel addUi(Pixel current, vec2 uv) {
  return layOver(current, sampleUi(uv));
}
