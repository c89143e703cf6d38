import { blackbodyChromaticity } from './blackbody.js';
import { adaptWhite, D65, gamutToXyz, luminance } from './gamut.js';
import {
  dot,
  invert,
  mapRgb,
  mix,
  multiply,
  scaleRgb,
  smoothstep,
  transform,
  type Matrix,
  type Rgb,
} from './matrix.js';

export interface LiveGrade {
  whiteBalance: { temperatureKelvin: number; tint: number };
  mixer: { red: Rgb; green: Rgb; blue: Rgb };
  cdl: { slope: Rgb; offset: Rgb; power: Rgb; saturation: number };
  shadows: Rgb;
  midtones: Rgb;
  highlights: Rgb;
  contrast: number;
  saturation: number;
  vibrance: number;
  keepColor: { amount: number; hueDegrees: number; widthDegrees: number };
}

export const NEUTRAL_KELVIN = 6500;

/** White balance, then the channel mixer. */
export function gradeMatrix({ whiteBalance, mixer }: LiveGrade): Matrix {
  // D65 lies just off the Planckian locus, so the locus is shifted to pass through it.
  const [light, neutral] = [whiteBalance.temperatureKelvin, NEUTRAL_KELVIN].map(blackbodyChromaticity);
  const balance = adaptWhite(
    [D65[0] + light[0] - neutral[0], D65[1] + light[1] - neutral[1] + 0.04 * whiteBalance.tint],
    D65,
  );
  const toXyz = gamutToXyz('rec709');
  return multiply([mixer.red, mixer.green, mixer.blue], invert(toXyz), balance, toXyz);
}

/** A unit vector at right angles to grey: 0° is red, 120° green, 240° blue. */
export const hueAxis = (degrees: number): Rgb =>
  mapRgb([0, 120, 240], (primary) => Math.sqrt(2 / 3) * Math.cos(((degrees - primary) * Math.PI) / 180));

/** Cosines of the hue distances at which a kept colour is wholly gone and wholly kept. */
export const hueWindow = (widthDegrees: number): number[] =>
  [1.25, 0.75].map((edge) => Math.cos((edge * widthDegrees * Math.PI) / 360));

/** Engel's cubic. Above 1, where the cubic turns over, it eases back to a straight line. */
export function cubicContrast(x: number, contrast: number): number {
  if (x > 1) return x - (0.5 * contrast * (x - 1)) / (x * x);
  return x > 0 ? x - contrast * (x - 1) * x * (x - 0.5) : x;
}

const powerAboveZero = (x: number, power: number): number => (x > 0 ? x ** power : x);

/** Keeps luminance. Above 1 it bends the channel ratios, so that no channel is pushed through zero. */
function saturate(c: Rgb, amount: number): Rgb {
  const y = Math.max(luminance(c), 1e-9);
  const bent = mapRgb(c, (v) => powerAboveZero(v / y, Math.max(amount, 1)));
  return mapRgb(scaleRgb(bent, y / Math.max(luminance(bent), 1e-9)), (v) => mix(y, v, Math.min(amount, 1)));
}

/**
 * The live grade, on linear Rec.709 whose 1.0 is paper white. Its order: white balance, channel mixer,
 * ASC CDL, shadows / mid-tones / highlights, contrast, saturation, vibrance, kept colour.
 */
export function createLiveGrade(grade: LiveGrade): (scene: Rgb) => Rgb {
  const matrix = gradeMatrix(grade);
  const { cdl, keepColor } = grade;
  const [gone, kept] = hueWindow(keepColor.widthDegrees);
  const axis = hueAxis(keepColor.hueDegrees);

  return (scene) => {
    let c = mapRgb(transform(matrix, scene), (v, i) => powerAboveZero(v * cdl.slope[i] + cdl.offset[i], cdl.power[i]));
    const grey = luminance(c);
    // The grade leaves the gamut no further than its input did.
    c = mapRgb(c, (v, i) => Math.max(mix(grey, v, cdl.saturation), Math.min(scene[i], 0)));

    const stops = Math.log2(Math.max(luminance(c), 1e-9) / 0.18);
    const [dark, bright] = [1 - smoothstep(-4, 0, stops), smoothstep(0, 3, stops)];
    c = mapRgb(c, (v, i) =>
      cubicContrast(
        v * mix(mix(grade.midtones[i], grade.shadows[i], dark), grade.highlights[i], bright),
        grade.contrast,
      ),
    );

    const root = mapRgb(c, (v) => Math.sqrt(Math.max(v, 0)));
    const chroma = mapRgb(root, (v) => v - dot(root, [1, 1, 1]) / 3);
    const length = Math.hypot(...chroma);
    const vividness = Math.min((1.5 * length * length) / Math.max(dot(root, root), 1e-9), 1);
    const match = smoothstep(gone, kept, dot(chroma, axis) / Math.max(length, 1e-6)) * smoothstep(0.01, 0.1, vividness);
    return saturate(
      c,
      grade.saturation * (1 + grade.vibrance * (1 - vividness) ** 2) * mix(1, match, keepColor.amount),
    );
  };
}
