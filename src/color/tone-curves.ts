// The SDR tone curves offered beside the Frostbite tone mapper. Linear Rec.709 in and out, 1.0 is SDR white.
import { gamutToGamut, luminance } from './gamut.js';
import { clamp, mapRgb, mix, multiply, scaleRgb, transform, type Matrix, type Rgb } from './matrix.js';

export const TONE_MAPPERS = [
  'frostbite',
  'filmic',
  'reinhard',
  'reinhard-white',
  'exponential',
  'hejl',
  'uncharted2',
  'aces',
  'agx',
  'neutral',
  'gt7',
  'none',
  'renderer',
] as const;
export type ToneMapper = (typeof TONE_MAPPERS)[number];

/** The curves of `renderer.toneMapping`. */
export type RendererCurve = 'none' | 'linear' | 'reinhard' | 'cineon' | 'aces' | 'agx' | 'neutral';

/** What the shader can apply: the tone mappers, and those of the renderer's curves that are not among them. */
export type ToneCurve = Exclude<ToneMapper, 'renderer'> | 'keep-hue' | 'reinhard-channels';

const RENDERER_CURVES: Partial<Record<RendererCurve, ToneCurve>> = {
  none: 'keep-hue',
  linear: 'none',
  reinhard: 'reinhard-channels',
  cineon: 'hejl',
};

export const toneCurveOf = (mapper: ToneMapper, curve: RendererCurve): ToneCurve =>
  mapper === 'renderer' ? (RENDERER_CURVES[curve] ?? (curve as ToneCurve)) : mapper;

/** From this `hueShift` up, which is its default, a colour with no curve clips as the renderer clips it. */
const CLIPPING_HUE_SHIFT = 0.4;

export const clippedShare = (hueShift: number): number => Math.min(hueShift / CLIPPING_HUE_SHIFT, 1);

/** Leaves colours up to white as they are. Brighter ones keep their hue, or with `hueShift` clip channel by channel. */
export const keepHue = (c: Rgb, hueShift: number): Rgb =>
  mapRgb(c, (x) => mix(x / Math.max(...c, 1), Math.min(x, 1), clippedShare(hueShift)));

/** How much brighter than SDR a display shows light of this level, under the renderer's curve: 1 up to white. */
export function highlightGain(level: number, headroom: number): number {
  const room = Math.max(headroom - 1, 1e-6);
  return 1 + room * (1 - Math.exp(Math.min(1 - level, 0) / room));
}

// Stephen Hill's fit of the ACES output transform.
export const ACES_IN: Matrix = [
  [0.59719, 0.35458, 0.04823],
  [0.076, 0.90834, 0.01566],
  [0.0284, 0.13383, 0.83777],
];
export const ACES_OUT: Matrix = [
  [1.60475, -0.53108, -0.07367],
  [-0.10208, 1.10813, -0.00605],
  [-0.00327, -0.07276, 1.07602],
];

// Troy Sobotka's AgX, with the inset and outset that three uses.
export const AGX_IN: Matrix = multiply(
  [
    [0.856627, 0.095121, 0.048252],
    [0.137319, 0.761242, 0.101439],
    [0.111898, 0.076799, 0.811303],
  ],
  gamutToGamut('rec709', 'rec2020'),
);
export const AGX_OUT: Matrix = [
  [1.127101, -0.110607, -0.016494],
  [-0.14133, 1.157824, -0.016494],
  [-0.14133, -0.110607, 1.251937],
];

export function onLuminance(c: Rgb, curve: (y: number) => number): Rgb {
  const y = Math.max(luminance(c), 1e-9);
  return scaleRgb(c, curve(y) / y);
}

export const reinhard = (c: Rgb, whitePoint: number): Rgb =>
  onLuminance(c, (y) => (y * (1 + y / whitePoint ** 2)) / (1 + y));

export const exponential = (c: Rgb): Rgb => mapRgb(c, (x) => 1 - Math.exp(-x));

/** Jim Hejl and Richard Burgess-Dawson's fit, less the display gamma that it includes. */
export const hejl = (c: Rgb): Rgb =>
  mapRgb(c, (value) => {
    const x = Math.max(value - 0.004, 0);
    return ((x * (6.2 * x + 0.5)) / (x * (6.2 * x + 1.7) + 0.06)) ** 2.2;
  });

export function uncharted2(c: Rgb): Rgb {
  const curve = (x: number): number => (x * (0.15 * x + 0.05) + 0.004) / (x * (0.15 * x + 0.5) + 0.06) - 1 / 15;
  return mapRgb(c, (x) => curve(2 * x) / curve(11.2));
}

export function aces(c: Rgb): Rgb {
  const fit = (x: number): number => (x * (x + 0.0245786) - 0.000090537) / (x * (0.983729 * x + 0.432951) + 0.238081);
  return transform(ACES_OUT, mapRgb(transform(ACES_IN, scaleRgb(c, 1 / 0.6)), fit));
}

export function agx(c: Rgb): Rgb {
  const contrast = (linear: number): number => {
    const x = clamp((Math.log2(Math.max(linear, 1e-10)) + 12.47393) / 16.5, 0, 1);
    return [15.5, -40.14, 31.96, -6.868, 0.4298, 0.1191, -0.00232].reduce((sum, term) => sum * x + term);
  };
  const encoded = transform(AGX_OUT, mapRgb(transform(AGX_IN, c), contrast));
  return transform(
    gamutToGamut('rec2020', 'rec709'),
    mapRgb(encoded, (x) => Math.max(x, 0) ** 2.2),
  );
}

/** Khronos PBR Neutral. */
export function neutral(c: Rgb): Rgb {
  const least = Math.min(...c, 0.08);
  const lowered = mapRgb(c, (x) => x - least + 6.25 * least * least);
  const peak = Math.max(...lowered);
  if (peak < 0.76) return lowered;
  const mapped = 1 - 0.0576 / (peak - 0.52);
  return mapRgb(lowered, (x) => mix(mapped, (x * mapped) / peak, 1 / (0.15 * (peak - mapped) + 1)));
}
