import { gamutToXyz, type Chromaticity } from './gamut.js';
import { invert, mapRgb, transform, type Rgb } from './matrix.js';

// The CIE 1931 2° observer, from 380 nm in steps of 10 nm, times 10⁴.
const OBSERVER = [
  [
    14, 42, 143, 435, 1344, 2839, 3483, 3362, 2908, 1954, 956, 320, 49, 93, 633, 1655, 2904, 4334, 5945, 7621, 9163,
    10263, 10622, 10026, 8544, 6424, 4479, 2835, 1649, 874, 468, 227, 114, 58, 29, 14, 7, 3.3, 1.7, 0.8, 0.4,
  ],
  [
    0.4, 1.2, 4, 12, 40, 116, 230, 380, 600, 910, 1390, 2080, 3230, 5030, 7100, 8620, 9540, 9950, 9950, 9520, 8700,
    7570, 6310, 5030, 3810, 2650, 1750, 1070, 610, 320, 170, 82, 41, 21, 10.5, 5.2, 2.5, 1.2, 0.6, 0.3, 0.15,
  ],
  [
    65, 201, 679, 2074, 6456, 13856, 17471, 17721, 16692, 12876, 8130, 4652, 2720, 1582, 782, 422, 203, 87, 39, 21,
    16.5, 11, 8, 3.4, 1.9, 0.5, 0.2,
  ],
];

const SECOND_RADIATION_CONSTANT_NM_KELVIN = 1.4388e7;

/** The Planckian locus. */
export function blackbodyChromaticity(kelvin: number): Chromaticity {
  const planck = (nm: number): number =>
    1 / (nm ** 5 * Math.expm1(SECOND_RADIATION_CONSTANT_NM_KELVIN / (nm * kelvin)));
  const [x, y, z] = OBSERVER.map((weights) =>
    weights.reduce((sum, weight, i) => sum + weight * planck(380 + 10 * i), 0),
  );
  return [x / (x + y + z), y / (x + y + z)];
}

/** The colour of a black body in linear Rec.709, with its largest channel at 1. Channels below zero are clipped. */
export function blackbody(kelvin: number): Rgb {
  if (!(kelvin >= 100 && kelvin <= 1e6))
    throw new RangeError(`blackbody: the temperature must be from 100 to 1000000 K, got ${kelvin}.`);
  const [x, y] = blackbodyChromaticity(kelvin);
  const rgb = transform(invert(gamutToXyz('rec709')), [x, y, 1 - x - y]);
  return mapRgb(rgb, (v) => Math.max(v, 0) / Math.max(...rgb));
}
