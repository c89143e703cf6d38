import { diagonal, dot, invert, mapRgb, multiply, transform, transpose, type Matrix, type Rgb } from './matrix.js';

export type Gamut = 'rec709' | 'p3' | 'rec2020' | 'ap1' | 'awg3' | 'sgamut3cine' | 'vgamut';

export type Chromaticity = [x: number, y: number];

export const D65: Chromaticity = [0.3127, 0.329];

/** Red, green, blue and white. */
export const PRIMARIES: Record<Gamut, Chromaticity[]> = {
  rec709: [[0.64, 0.33], [0.3, 0.6], [0.15, 0.06], D65], // ITU-R BT.709
  p3: [[0.68, 0.32], [0.265, 0.69], [0.15, 0.06], D65], // SMPTE EG 432-1
  rec2020: [[0.708, 0.292], [0.17, 0.797], [0.131, 0.046], D65], // ITU-R BT.2020
  ap1: [
    [0.713, 0.293],
    [0.165, 0.83],
    [0.128, 0.044],
    [0.32168, 0.33767],
  ], // ACES S-2014-004
  awg3: [[0.684, 0.313], [0.221, 0.848], [0.0861, -0.102], D65], // ARRI, "ALEXA Log C Curve: Usage in VFX"
  sgamut3cine: [[0.766, 0.275], [0.225, 0.8], [0.089, -0.087], D65], // Sony, "Technical Summary for S-Gamut3.Cine/S-Log3"
  vgamut: [[0.73, 0.28], [0.165, 0.84], [0.1, -0.03], D65], // Panasonic, "V-Log/V-Gamut Reference Manual"
};

const XYZ_TO_BRADFORD: Matrix = [
  [0.8951, 0.2664, -0.1614],
  [-0.7502, 1.7135, 0.0367],
  [0.0389, -0.0685, 1.0296],
];

const chromaticityToXyz = ([x, y]: Chromaticity): Rgb => [x / y, 1, (1 - x - y) / y];

/** Bradford chromatic adaptation in XYZ, taking one white to another. */
export function adaptWhite(from: Chromaticity, to: Chromaticity): Matrix {
  const [source, target] = [from, to].map((white) => transform(XYZ_TO_BRADFORD, chromaticityToXyz(white)));
  return multiply(invert(XYZ_TO_BRADFORD), diagonal(mapRgb(target, (v, i) => v / source[i])), XYZ_TO_BRADFORD);
}

function deriveToXyz(gamut: Gamut): Matrix {
  const [red, green, blue, white] = PRIMARIES[gamut].map(chromaticityToXyz);
  const unscaled = transpose([red, green, blue]);
  return multiply(adaptWhite(PRIMARIES[gamut][3], D65), unscaled, diagonal(transform(invert(unscaled), white)));
}

const conversions: Partial<Record<Gamut, Partial<Record<Gamut, Matrix>>>> = {};

export const gamutToGamut = (from: Gamut, to: Gamut): Matrix =>
  ((conversions[from] ??= {})[to] ??=
    from === to ? diagonal([1, 1, 1]) : multiply(invert(gamutToXyz(to)), gamutToXyz(from)));

const toXyz: Partial<Record<Gamut, Matrix>> = {};

/** Linear RGB to XYZ relative to D65. */
export const gamutToXyz = (gamut: Gamut): Matrix => (toXyz[gamut] ??= deriveToXyz(gamut));

export const luminance = (rec709: Readonly<Rgb>): number => dot(gamutToXyz('rec709')[1], rec709);
