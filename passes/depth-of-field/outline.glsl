// An antialiased pixel on an outline holds both an object and what is behind it, but the depth of only one. Blurred
// or kept whole, it would make outlines jagged and wires dashed. So it is parted, by the colours on its two sides.
#include "lens.glsl"

// The circles of confusion of the two parts, and how much of the pixel the farther one covers.
pixel float frontCoc;
pixel float backCoc;
pixel float backWeight;

// The least step in confusion that is an outline.
const float OUTLINE_STEP = 1.5;

// The light of the nearer part. Both confusions come in as the pixel's own.
vec4 frontOfOutline(vec4 scene, vec2 texel, vec4 blurred, bool suspect) {
  float own = frontCoc;
  float meanCoc = 0.0;
  vec2 slope = vec2(0.0);
  vec2 nearestTexel = texel;
  vec2 offset = vec2(1.0, 0.0);
  int sides = suspect ? 4 : 0;
  for (int i = 0; i < sides; i++) {
    float coc = cocAt(fetchMarkedDistance(insideScene(texel + offset)));
    meanCoc += 0.25 * coc;
    slope += offset * coc;
    nearestTexel = coc < frontCoc ? texel + offset : nearestTexel;
    frontCoc = min(frontCoc, coc);
    backCoc = max(backCoc, coc);
    offset = vec2(-offset.y, offset.x);
  }

  vec4 front = scene;
  float middle = 0.5 * (frontCoc + backCoc);
  int outlines = backCoc > max(frontCoc, 0.0) + OUTLINE_STEP ? 1 : 0;
  frontCoc = outlines > 0 ? frontCoc : own;
  for (int i = 0; i < outlines; i++) {
    vec2 outwards = sign(slope) * step(vec2(middle - frontCoc), abs(slope));
    vec4 mixed = exposeRaw(hostPixel);
    vec4 back = fetchExposed(texel + outwards);
    // A step inwards may pass right over a wire.
    vec4 inner = fetchExposed(texel - outwards) - back;
    vec4 beside = fetchExposed(nearestTexel) - back;
    vec4 span = length(inner) > length(beside) ? inner : beside;
    float backLevel = largest(back.rgb);
    float blurredLevel = largest(blurred.rgb) + backLevel * (1.0 - blurred.a);

    // Where the two sides look alike, or the blur outshines both, the depth decides.
    float hit = step(own, middle);
    float hitsAround = (backCoc - meanCoc) / (backCoc - frontCoc);
    // On a wire, no way leads outwards.
    float byDepth = length(outwards) > 0.0 ? mix(hit, hitsAround, 0.67) : hit;
    float noise = 0.05 * backLevel + 0.4 * max(blurredLevel - backLevel, 0.0);
    float doubt = noise * noise + 1e-9;
    float covered = clamp((dot(mixed - back, span) + doubt * byDepth) / (dot(span, span) + doubt), 0.25 * hit, 1.0);
    // Beside a small light, the rest of the background would pass for the object.
    covered *= max(hit, step(backLevel, 4.0 * blurredLevel + 0.05));
    backWeight = 1.0 - covered;

    // A pixel that is mostly background must keep none of its detail.
    front = mix((back + span) * covered, mixed - back * backWeight, hit);
    // A flat background is out of the picture already.
    front = max(front - clamp(front - scene, vec4(0.0), max(mixed - scene, vec4(0.0))), vec4(0.0));
  }
  return front;
}
