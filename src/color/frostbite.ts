// Tomasz Stachowiak's tone mapper, from Alex Fry's "High Dynamic Range Color Grading and Display in Frostbite".
import { ictcpToRec709, rec709ToIctcp } from './ictcp.js';
import { mapRgb, mix, smoothstep, type Rgb } from './matrix.js';

const SHOULDER_START = 0.25;

/** Linear up to a quarter of the peak (1.0), then an exponential approach to it. */
export function shoulder(x: number): number {
  const room = 1 - SHOULDER_START;
  return x < SHOULDER_START ? x : 1 - room * Math.exp((SHOULDER_START - x) / room);
}

/** Maps linear Rec.709 in which 1.0 is the display's peak. The result can overshoot the display's range. */
export function frostbiteToneMap(rgb: Rgb, hueShift: number): Rgb {
  const [intensity, ct, cp] = rec709ToIctcp(rgb);
  const chromaKept = (1 - smoothstep(0.3, 1, intensity)) ** 1.3;
  const paled = ictcpToRec709([intensity, ct * chromaKept, cp * chromaKept]);

  const largest = Math.max(...paled, 1e-9);
  const ratio = shoulder(largest) / largest;
  // The shoulder passes negatives through. Colours wider than Rec.709 have large ones, which need a floor.
  const perChannel = (v: number): number => Math.max(shoulder(v), Math.min(v * ratio, 0) - 0.1);
  const compressed = rec709ToIctcp(mapRgb(paled, (v) => mix(v * ratio, perChannel(v), hueShift)));

  const restored = 0.3 * (1 - smoothstep(0.5, 1, intensity));
  const dimming = compressed[0] / Math.max(intensity, 1e-3);
  return ictcpToRec709([
    compressed[0],
    mix(compressed[1], ct * dimming, restored),
    mix(compressed[2], cp * dimming, restored),
  ]);
}
