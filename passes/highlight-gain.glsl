// How much brighter than SDR a display with this headroom shows light of this level, under the renderer's curve.
// The GPU side of highlightGain in src/color/tone-curves.ts.
float highlightGain(float level, float headroom) {
  float room = max(headroom - 1.0, 1e-6);
  return 1.0 + room * (1.0 - exp(min(1.0 - level, 0.0) / room));
}
