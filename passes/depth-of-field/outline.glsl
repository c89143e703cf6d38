// An antialiased pixel on an outline holds both an object and what is behind it, but the depth of only one. Blurred
// or kept whole, it would make outlines jagged and wires dashed. So it is parted in two. Against a flat or
// transparent background its coverage is known. Against another object, the colours on its two sides tell it.
#include "layer.glsl"
#include "wire.glsl"

struct Outline {
  // The light of the nearer part, premultiplied.
  vec4 front;
  float frontCoc;
  float backCoc;
  // How much of the pixel the farther part covers.
  float backCoverage;
};

vec4 sceneBeside(vec2 texel, vec2 offset) {
  return fetchScene(insideScene(texel + offset));
}

// `span` leads from the colour `back` to the nearer part's. `hit` is 1 if the depth is that of the nearer part, and
// `byDepth` the coverage that the depths around suggest.
Outline partByColor(Outline outline, vec4 back, vec4 span, float blurredLevel, float hit, float byDepth) {
  vec4 mixed = outline.front;
  float backLevel = largest(back.rgb);
  // Where the two sides look alike, or the blur outshines both, the depth decides.
  float noise = 0.05 * backLevel + 0.4 * max(blurredLevel - backLevel, 0.0);
  float doubt = noise * noise + 1e-9;
  float covered = clamp((dot(mixed - back, span) + doubt * byDepth) / (dot(span, span) + doubt), 0.25 * hit, 1.0);
  // Beside a small light, the rest of the background would pass for the object.
  covered *= max(hit, step(backLevel, 4.0 * blurredLevel + 0.05));
  outline.backCoverage = 1.0 - covered;
  // A pixel that is mostly background must keep none of its detail.
  outline.front = max(mix((back + span) * covered, mixed - back * outline.backCoverage, hit), vec4(0.0));
  return outline;
}

// It comes in as the whole pixel, with the pixel's own CoC on both sides.
Outline partOutline(Outline outline, vec2 uv, vec4 drawn, vec4 blur) {
  vec2 texel = texelAt(uv);
  float own = outline.frontCoc;
  float nearest = own;
  float mean = 0.0;
  vec2 slope = vec2(0.0);
  vec2 toNearest = vec2(0.0);
  vec2 offset = vec2(1.0, 0.0);
  for (int i = 0; i < 4; i++) {
    float coc = cocBeside(texel, offset);
    mean += 0.25 * coc;
    slope += offset * coc;
    toNearest = coc < nearest ? offset : toNearest;
    nearest = min(nearest, coc);
    outline.backCoc = max(outline.backCoc, coc);
    offset = vec2(-offset.y, offset.x);
  }

  float middle = 0.5 * (nearest + outline.backCoc);
  bool isOutline = isOutlineBetween(nearest, outline.backCoc);
  bool isCovered = outline.front.a >= FULL_COVERAGE;
  bool isHit = own <= middle;
  vec2 outwards = sign(slope) * step(vec2(middle - nearest), abs(slope));
  float byDepth = isHit ? 1.0 : 0.0;
  // On a wire, no way leads outwards.
  if (dot(outwards, outwards) > 0.0) {
    byDepth = mix(byDepth, (outline.backCoc - mean) / (outline.backCoc - nearest + 1e-9), 0.67);
  }
  outline.frontCoc = isOutline ? nearest : own;

  // The depth has missed the nearer part, or has found it in one neighbour at most, as at the end of a dash.
  bool mayBeWire = isOutline ? isCovered && (!isHit || mean > mix(nearest, outline.backCoc, 0.7)) : own > OUTLINE_STEP;
  bool isWire = mayBeWire && mayHold(blur, FOUND_WIRE);
  if (isWire) {
    vec3 wire = findWire(texel, drawn, toNearest, nearest);
    isWire = wire.x + wire.y > 0.0;
    outwards = isWire ? wire.xy : outwards;
    outline.frontCoc = isWire ? wire.z : outline.frontCoc;
  }

  if (isWire || (isOutline && isCovered)) {
    vec4 back = sceneBeside(texel, outwards);
    vec4 span = sceneBeside(texel, -outwards) - back;
    if (isWire) {
      // What stands out from both sides is laid over the blur.
      outline.front -= back + 0.5 * span;
      outline.backCoverage = 1.0;
    } else {
      // A step inwards may pass right over a wire.
      vec4 beside = sceneBeside(texel, toNearest) - back;
      span = dot(span, span) > dot(beside, beside) ? span : beside;
      outline = partByColor(outline, back, span, largest(blur.rgb + sampleSprites(uv).rgb), isHit ? 1.0 : 0.0, byDepth);
    }
  } else if (isOutline) {
    outline.backCoverage = 1.0 - outline.front.a;
  }
  return outline;
}
