// A host that keeps the renderer's look may give, beside the light, the picture that its canvas would have shown.
// Where it gives none, these slots hand their first argument back.

// That picture's codes.
slot vec4 canvasCodesAt(vec4 none, vec2 texel);
// The same, as premultiplied linear light.
slot vec4 canvasPictureAt(vec4 drawn, vec2 texel);
// This light as it was before any stage handed on another texture.
slot vec4 asHostDrew(vec4 light, vec2 texel);
// What the renderer's curve makes of this light.
slot vec3 curveOf(vec3 light);
// How far the picture lies from the renderer's curve of the light, premultiplied. It has either sign.
slot vec3 residualAt(vec3 none, vec2 texel);
// The same, as the depth of field has blurred it.
slot vec3 blurredResidual(vec3 none, vec2 uv);
