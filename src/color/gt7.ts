// Polyphony Digital's tone mapper, from "Driving Toward Reality: Physically Based Tone Mapping and Perceptual Fidelity in
// Gran Turismo 7".
import { gamutToGamut } from './gamut.js';
import { ictcpToRec709, rec709ToIctcp } from './ictcp.js';
import { mapRgb, mix, smoothstep, transform, type Rgb } from './matrix.js';

const TOE_END = 0.538;
const TOE_POWER = 1.28;
/** As shares of the peak: where the shoulder starts, and how far it would rise from there. */
const SHOULDER_START = 0.444;
const SHOULDER_RISE = (1 - SHOULDER_START) / 0.75;
/** Of the colour that keeps its hue, against the one that is mapped channel by channel. */
const SAME_HUE_SHARE = 0.6;

/** The toe follows the shoulder. That is the published curve wherever the two do not overlap, and has no step where they do. */
function curve(x: number, peak: number): number {
  const over = x / peak - SHOULDER_START;
  const y = over > 0 ? peak * (SHOULDER_START + SHOULDER_RISE * (1 - Math.exp(-over / SHOULDER_RISE))) : x;
  return mix(TOE_END * (y / TOE_END) ** TOE_POWER, y, smoothstep(0, TOE_END, y));
}

/** Maps linear Rec.709 to the same, which may be as wide as Rec.2020. In both, and in `peak`, 1.0 is 100 nits. */
export function gt7ToneMap(rgb: Rgb, peak: number): Rgb {
  const widen = (c: Rgb): Rgb => mapRgb(transform(gamutToGamut('rec709', 'rec2020'), c), (v) => Math.max(v, 0));
  const narrow = (c: Rgb): Rgb => transform(gamutToGamut('rec2020', 'rec709'), c);
  const perChannel = mapRgb(widen(rgb), (v) => curve(v, peak));
  const [intensity, ct, cp] = rec709ToIctcp(rgb);
  const chromaKept = 1 - smoothstep(0.98, 1.16, intensity / rec709ToIctcp([peak, peak, peak])[0]);
  const sameHue = widen(ictcpToRec709([rec709ToIctcp(narrow(perChannel))[0], ct * chromaKept, cp * chromaKept]));
  return narrow(mapRgb(perChannel, (v, i) => Math.min(mix(v, sameHue[i], SAME_HUE_SHARE), peak)));
}
