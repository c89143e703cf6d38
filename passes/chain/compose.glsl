// Reads a pixel, and takes it through the stages that are on.
#include "../pixel.glsl"
#include "resample.glsl"

option bool RESAMPLE;

once vec3 shownBlack = showBlack();

// A blurred lamp covers little of a pixel. Beyond this level, its light spills onto the rest.
const float COVERED_LIMIT = 2.0;

vec3 showBlack() {
  return SEE_THROUGH ? display(vec3(0.0)) : vec3(0.0);
}

Pixel readPixel(vec2 uv) {
  vec2 texel = floor(uv * sceneSize);
  vec4 drawn = fetchDrawn(texel);
  // A resampled pixel has no neighbours in the scene's grid, so it counts as an edge.
  float contrast = RESAMPLE ? HALF_MAX : fwidth(largest(drawn.rgb));
  vec4 sharp = RESAMPLE ? resampleScene(uv) : sceneLightOf(drawn, texel);
  return Pixel(uv, texel, drawn, contrast, sharp, sharp, 0.0, vec3(0.0), vec3(0.0), vec4(0.0), 0.0);
}

// The part of the pixel that the scene covers, and the glow on the rest, are tone mapped one by one.
Pixel toneMapSeeThrough(Pixel current) {
  vec4 color = current.color;
  float open = max(1.0 - color.a, 1e-4);
  float kept = min(COVERED_LIMIT * color.a / (open * largest(color.rgb) + 1e-9), 1.0);
  vec3 covered = color.rgb * (kept / max(color.a, 1e-4));
  vec3 glow = current.glow + color.rgb * ((1.0 - kept) / open);
  // A loop lets the two share one copy of the code, which most pixels need only once.
  int first = color.a > 0.0 ? 0 : 1;
  int last = color.a < 1.0 && largest(glow) > 0.0 ? 1 : 0;
  for (int layer = first; layer <= last; layer++) {
    vec3 result = display(layer == 0 ? covered : glow);
    covered = layer == 0 ? result : covered;
    glow = layer == 0 ? glow : max(result - shownBlack, vec3(0.0));
  }
  current.color.rgb = covered;
  current.glow = glow;
  return current;
}

Pixel toneMap(Pixel current) {
  if (SEE_THROUGH) {
    current = toneMapSeeThrough(current);
  } else {
    current.color.rgb = display(current.color.rgb);
  }
  return current;
}
