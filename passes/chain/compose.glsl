// Reads a pixel, and takes it through the stages that are on.
#include "../pixel.glsl"
#include "../resample.glsl"

// Whether a sharp pixel is to be tone mapped as the renderer would, with no light spilling from it.
option bool SPILLS_ONLY_BLUR;
// Whether the renderer tone maps and encodes a colour without first dividing it by its alpha.
option bool MAPS_PREMULTIPLIED;
// Whether it divides, has no curve, and so clips a colour only once that is multiplied by its alpha again.
option bool CLIPS_PREMULTIPLIED;

once vec3 shownBlack = showBlack();

vec3 showBlack() {
  return SEE_THROUGH ? display(vec3(0.0)) : vec3(0.0);
}

Pixel readPixel(vec2 uv, vec4 codes, vec3 glow) {
  vec2 texel = texelAt(uv);
  vec4 drawn = fetchDrawn(texel);
  // A resampled pixel has no neighbours in the scene's grid, so it counts as an edge.
  float contrast = RESAMPLE ? HALF_MAX : fwidth(largest(drawn.rgb));
  vec4 sharp = RESAMPLE ? resample(uv, OF_LIGHT) : sceneLightOf(drawn, texel);
  return Pixel(drawn, contrast, codes, sharp, sharp, sharp, 0.0, glow, vec3(0.0), vec4(0.0), 0.0);
}

// The part of the pixel that the scene covers, and the glow on the rest, are tone mapped one by one.
Pixel toneMapSeeThrough(Pixel current) {
  current = spill(current, SPILLS_ONLY_BLUR ? current.blurred : 1.0);
  vec4 color = current.color;
  vec3 covered = MAPS_PREMULTIPLIED ? color.rgb : color.rgb / max(color.a, LEAST_ALPHA);
  float overWhite = CLIPS_PREMULTIPLIED ? (color.a < 1.0 ? max(largest(covered), 1.0) : 1.0) : 1.0;
  covered /= overWhite;
  vec3 glow = current.glow;
  // A loop lets the two share one copy of the code, which most pixels need only once.
  int first = MAPS_PREMULTIPLIED ? 0 : (color.a > 0.0 ? 0 : 1);
  int last = color.a < 1.0 && largest(glow) > 0.0 ? 1 : 0;
  for (int layer = first; layer <= last; layer++) {
    vec3 result = display(layer == 0 ? covered : glow);
    covered = layer == 0 ? result : covered;
    glow = layer == 0 ? glow : max(result - shownBlack, vec3(0.0));
  }
  current.color.rgb = covered * overWhite;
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
