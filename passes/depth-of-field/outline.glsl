// An antialiased pixel on an outline holds both an object and what is behind it, but the depth of only one. Blurred
// or kept whole, it would make outlines jagged and wires dashed. So it is parted in two. Against a flat or
// transparent background its coverage is known. Against another object, the colours on its two sides tell it.
#include "lens.glsl"

struct Outline {
  // The light of the nearer part, premultiplied.
  vec4 front;
  float frontCoc;
  float backCoc;
  // How much of the pixel the farther part covers.
  float backCoverage;
};

// The least step in CoC that is an outline.
const float OUTLINE_STEP = 1.5;
// A wire is followed for this many pixels each way.
const int WIRE_STEPS = 18;

float cocBeside(vec2 texel, vec2 offset) {
  return cocAt(fetchMarkedDistance(insideScene(texel + offset)));
}

vec4 sceneBeside(vec2 texel, vec2 offset) {
  return fetchScene(insideScene(texel + offset));
}

// `hit` is 1 if the depth is that of the nearer part, and `byDepth` the coverage that the depths around suggest.
Outline partByColor(Outline outline, vec2 texel, vec2 outwards, vec2 toNearest, vec4 blurred, float hit, float byDepth) {
  vec4 mixed = outline.front;
  vec4 back = sceneBeside(texel, outwards);
  // A step inwards may pass right over a wire.
  vec4 inner = sceneBeside(texel, -outwards) - back;
  vec4 beside = sceneBeside(texel, toNearest) - back;
  vec4 span = dot(inner, inner) > dot(beside, beside) ? inner : beside;
  float backLevel = largest(back.rgb);
  float blurredLevel = largest(blurred.rgb);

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

// A wire under a pixel wide slips between the samples of the depth for long stretches, but shows in the colour as a
// ridge. If the depth finds something as thin farther along that ridge, the ridge is laid over the blur.
Outline followWire(Outline outline, vec2 texel, vec2 toNearest, float nearestCoc) {
  vec4 own = outline.front;
  vec4 left = sceneBeside(texel, vec2(-2.0, 0.0));
  vec4 right = sceneBeside(texel, vec2(2.0, 0.0));
  vec4 below = sceneBeside(texel, vec2(0.0, -2.0));
  vec4 above = sceneBeside(texel, vec2(0.0, 2.0));
  // How far the pixel stands out from both sides, less how far those differ.
  vec2 ridges = vec2(distance(own + own, left + right) - 2.0 * distance(left, right), distance(own + own, below + above) - 2.0 * distance(below, above));
  if (max(ridges.x, ridges.y) > 0.1 * largest(own.rgb)) {
    vec2 along = ridges.x > ridges.y ? vec2(0.0, 2.0) : vec2(2.0, 0.0);
    vec2 found = toNearest;
    float nearest = abs(nearestCoc);
    for (int i = -WIRE_STEPS; i <= WIRE_STEPS; i++) {
      // A wire drifts off its row, so the steps take this row and the two beside it in turn.
      vec2 offset = 0.5 * (along * float(i) + along.yx * (float(i) - 3.0 * floor(float(i) / 3.0 + 0.5)));
      float coc = abs(cocBeside(texel, offset));
      found = coc < nearest - 0.5 ? offset : found;
      nearest = min(nearest, coc);
    }
    if (min(cocBeside(texel, found + along.yx), cocBeside(texel, found - along.yx)) > nearest + OUTLINE_STEP) {
      outline.front = own - 0.5 * (ridges.x > ridges.y ? left + right : below + above);
      outline.frontCoc = nearest;
      outline.backCoverage = 1.0;
    }
  }
  return outline;
}

// It comes in as the whole pixel, with the pixel's own CoC on both sides.
Outline partOutline(Outline outline, vec2 texel, vec4 blurred) {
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
  bool isOutline = outline.backCoc > max(nearest, 0.0) + OUTLINE_STEP;
  bool isCovered = outline.front.a >= FULL_COVERAGE;
  // The depth has missed the nearer part, or has found it in one neighbour at most, as at the end of a dash.
  bool mayBeWire = own > middle || mean > mix(nearest, outline.backCoc, 0.7);
  if (isOutline ? isCovered && mayBeWire : own > OUTLINE_STEP) {
    outline = followWire(outline, texel, toNearest, nearest);
  }
  if (isOutline && !isCovered) {
    outline.frontCoc = nearest;
    outline.backCoverage = 1.0 - outline.front.a;
  } else if (isOutline && outline.backCoverage == 0.0) {
    vec2 outwards = sign(slope) * step(vec2(middle - nearest), abs(slope));
    float hit = step(own, middle);
    // On a wire, no way leads outwards.
    float byDepth = dot(outwards, outwards) > 0.0 ? mix(hit, (outline.backCoc - mean) / (outline.backCoc - nearest), 0.67) : hit;
    outline.frontCoc = nearest;
    outline = partByColor(outline, texel, outwards, toNearest, blurred, hit, byDepth);
  }
  return outline;
}
