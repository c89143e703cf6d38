// Reads the picture that the canvas would have shown. For most pixels it is the renderer's curve of the light. It
// differs wherever the canvas blends, fogs or antialiases codes, or a material skips the curve: that is the residual.
#include "../../picture.glsl"
#include "../../canvas-picture.glsl"
#include "../tone-curves.glsl"

// Whether the page shows through the background, so that a colour is to be seen apart from its alpha.
option bool OVER_PAGE;
option bool STRAIGHT_CODES;
option bool LINEAR_CODES;
option bool OTHER_PRIMARIES;

uniform sampler2D canvasCodes;
uniform mat3 canvasToWorking;

extend canvasCodesAt with fetchCodes;
extend canvasPictureAt with readCanvasPicture;
extend curveOf with rendererCurve;
extend residualAt with readResidual;

// What a colour with this alpha has been multiplied by.
float premultiplierOf(float alpha) {
  return OVER_PAGE ? max(alpha, LEAST_ALPHA) : 1.0;
}

vec3 straightOf(vec4 color) {
  return color.rgb / premultiplierOf(color.a);
}

vec4 fetchCodes(vec4 none, vec2 texel) {
  return texelFetch(canvasCodes, ivec2(hostTexel(texel)), 0);
}

vec4 decodeCodes(vec4 stored) {
  vec3 codes = STRAIGHT_CODES ? stored.rgb : min(straightOf(stored), vec3(1.0));
  vec3 linear = LINEAR_CODES ? codes : srgbToLinear(codes);
  return vec4((OTHER_PRIMARIES ? canvasToWorking * linear : linear) * premultiplierOf(stored.a), stored.a);
}

vec4 readCanvasPicture(vec4 drawn, vec2 texel) {
  return decodeCodes(fetchCodes(drawn, texel));
}

// What the materials make of this light. With no curve they clip it, whatever `hueShift` says.
vec3 rendererCurve(vec3 light) {
  return clamp(MAPPER == MAPPER_KEEP_HUE ? light : toneCurve(light), 0.0, 1.0);
}

vec3 residualOf(vec4 picture, vec4 light) {
  return picture.rgb - rendererCurve(straightOf(light)) * premultiplierOf(picture.a);
}

vec3 readResidual(vec3 none, vec2 texel) {
  vec4 drawn = asHostDrew(withOpacity(fetchDrawn(texel)), texel);
  return residualOf(readCanvasPicture(drawn, texel), drawn);
}
