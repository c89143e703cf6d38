// A lens draws each wavelength at its own size, red larger and blue smaller. So a point becomes a short spectrum
// that points away from the centre.
#include "../pixel.glsl"
#include "../blurred-layer.glsl"

// How far the middle of red lies from green, as a fraction of the distance from the centre.
uniform float fringeShift;
// A flat background that is out of the picture, whose edges fringe too.
uniform vec3 fringeBackground;

extend light with addFringe;

// The spectrum spans this many shifts to each side of green.
const float SPECTRUM_REACH = 1.5;
// In pixels. Bilinear taps that are no farther apart than this leave no gaps in the streak of a small light.
const float TAP_SPACING = 1.4;
const float MOST_TAPS_A_SIDE = 16.0;

// The picture at a place, in pixels: the sharp one and the out-of-focus layer, mixed as in the pixel being drawn.
vec3 samplePicture(vec2 at, float ownBlurred) {
  vec4 color = vec4(0.0);
  float blurred = ownBlurred;
  if (blurred < 1.0) {
    // A sharp pixel must not find a lamp beside it that the lens has blurred away.
    blurred = max(blurred, blurAt(vec4(0.0), (insideScene(at - 0.5) + 0.5) / sceneSize).a);
  }
  if (blurred < 1.0) {
    vec2 texel = insideScene(at - 0.5);
    color = sceneLightOf(sampleDrawn(texel), floor(texel + 0.5)) * (1.0 - blurred);
  }
  if (blurred > 0.0) {
    color += blurredLayer(vec4(0.0), at / sceneSize) * blurred;
  }
  return color.rgb - fringeBackground * color.a;
}

Pixel addFringe(Pixel current, vec2 uv) {
  vec2 at = uv * sceneSize;
  vec2 shift = fromCenter(uv) * fringeShift;
  vec3 picture = current.color.rgb + fringeBackground * (1.0 - current.color.a);
  // The out-of-focus layer has half the resolution at most, and a pixel that is all blur is its own middle tap.
  float spacing = TAP_SPACING * (1.0 + floor(current.blurred));
  float taps = clamp(ceil(SPECTRUM_REACH * length(shift) / spacing - 0.5), 1.0, MOST_TAPS_A_SIDE);
  vec3 center = picture - fringeBackground;
  vec3 sum = vec3(0.0);
  vec3 total = vec3(0.0, 1.0, 0.0);
  // From the middle outwards, to each side in turn.
  for (int i = int(current.blurred); i <= 2 * int(taps); i++) {
    float wavelength = float(((i + 1) >> 1) * (2 * (i & 1) - 1)) * SPECTRUM_REACH / (taps + 0.5);
    vec3 weights = i == 0 ? vec3(0.0) : clamp(vec3(wavelength, 1.0 - abs(wavelength), -wavelength), 0.0, 1.0);
    vec3 color = samplePicture(at - shift * wavelength, current.blurred);
    center = i == 0 ? color : center;
    sum += color * weights;
    total += weights;
  }
  sum.g += center.g;
  vec3 change = sum / total - center;
  // A pixel loses no larger a part of what earlier stages have left it than the taps lose of theirs.
  current.color.rgb += max(change, change * picture / (center + fringeBackground + 1e-9));
  return current;
}
