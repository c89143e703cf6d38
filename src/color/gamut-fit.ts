import { gamutToGamut, type Gamut } from './gamut.js';
import { ictcpToRec709, rec709ToIctcp } from './ictcp.js';
import { mapRgb, transform, type Rgb } from './matrix.js';

// A channel this little below zero is clipped later instead, which keeps a crease out of the baked LUT.
const SLACK = 0.004;

/** Lowers the chroma of linear Rec.709, at constant ICtCp hue and intensity, until it lies inside `gamut`. */
export function fitChroma(rec709: Rgb, gamut: Gamut, unitNits: number): Rgb {
  const inside = (color: Rgb): boolean => {
    const c = transform(gamutToGamut('rec709', gamut), color);
    return Math.min(...c) >= -SLACK * Math.max(...c);
  };
  if (inside(rec709)) return rec709;

  const [intensity, ct, cp] = rec709ToIctcp(rec709, unitNits);
  const withChroma = (fraction: number): Rgb => ictcpToRec709([intensity, ct * fraction, cp * fraction], unitNits);
  let fraction = 0;
  for (let step = 0.5; step > 2 ** -12; step /= 2) if (inside(withChroma(fraction + step))) fraction += step;
  return withChroma(fraction);
}

/** Brings a colour into 0..limit by dimming all of it, as clipping one channel would turn its hue. */
export function fitRange(c: Rgb, limit: number): Rgb {
  const factor = limit / Math.max(...c, limit);
  return mapRgb(c, (v) => Math.max(v, 0) * factor);
}
