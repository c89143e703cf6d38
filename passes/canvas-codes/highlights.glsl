// On an HDR output, gives back the highlights that the materials' tone curve pressed under white.
#include "../pixel.glsl"
#include "../highlight-gain.glsl"

// The display's peak, over SDR white.
uniform float highlightHeadroom;

extend finish with liftHighlights;

Pixel liftHighlights(Pixel current) {
  float level = largest(current.sharp.rgb);
  float source = largest(sourceLight(current.sharp.rgb, current.texel));
  // Up to `level`, the tone mapper has done this already.
  float gain = highlightGain(max(level, 1.0) + source - level, highlightHeadroom) / highlightGain(level, highlightHeadroom);
  current.color.rgb = min(current.color.rgb * mix(gain, 1.0, current.blurred), vec3(highlightHeadroom));
  return current;
}
