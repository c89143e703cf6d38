import { linearToCameraLog, LOG_C3, S_LOG3, V_LOG, type CameraLog } from './camera-log.js';
import { gamutToGamut, type Gamut } from './gamut.js';
import { mapRgb, scaleRgb, transform, type Rgb } from './matrix.js';
import { linearToSrgb, nitsToPq, PQ_PEAK_NITS, pqToNits, srgbToLinear } from './transfer.js';

/** Those in which a LUT takes and returns scene light. */
export const SCENE_LUT_SPACES = ['pq', 'pq-rec2020', 'acescc', 'acescct'] as const;
export type SceneLutSpace = (typeof SCENE_LUT_SPACES)[number];

/** The others give a finished SDR picture: `srgb` takes one too, and the rest take a camera's log. */
export const LUT_SPACE_NAMES = [...SCENE_LUT_SPACES, 'srgb', 'logc3', 'slog3', 'vlog'] as const;
export type LutSpace = (typeof LUT_SPACE_NAMES)[number];

const SRGB = 3;

/** The shader picks a curve by its number. With a `camera`, the gamut and that log are the input's alone. */
export const LUT_SPACES: Record<LutSpace, { gamut: Gamut; curve: number; camera?: CameraLog }> = {
  pq: { gamut: 'rec709', curve: 0 },
  'pq-rec2020': { gamut: 'rec2020', curve: 0 },
  acescc: { gamut: 'ap1', curve: 1 },
  acescct: { gamut: 'ap1', curve: 2 },
  srgb: { gamut: 'rec709', curve: SRGB },
  logc3: { gamut: 'awg3', curve: SRGB, camera: LOG_C3 },
  slog3: { gamut: 'sgamut3cine', curve: SRGB, camera: S_LOG3 },
  vlog: { gamut: 'vgamut', curve: SRGB, camera: V_LOG },
};

type Curve = [encode: (linear: number) => number, decode: (code: number) => number];

// ACES S-2014-003 (ACEScc) and S-2016-001 (ACEScct)
const acesLog = (x: number): number => (Math.log2(x) + 9.72) / 17.52;
const acesExp = (code: number): number => 2 ** (code * 17.52 - 9.72);

const CURVES: Curve[] = [
  [(x) => nitsToPq(x * PQ_PEAK_NITS), (code) => pqToNits(code) / PQ_PEAK_NITS],
  [(x) => acesLog(Math.max(x, 2 ** -16 + x / 2)), (code) => Math.min(acesExp(code), 2 * acesExp(code) - 2 ** -15)],
  [
    (x) => (x > 2 ** -7 ? acesLog(x) : 10.5402377416545 * x + 0.0729055341958355),
    (code) => (code > 0.155251141552511 ? acesExp(code) : (code - 0.0729055341958355) / 10.5402377416545),
  ],
  [linearToSrgb, srgbToLinear],
];

/** PQ is absolute. In the other spaces 1.0 is the scene's 1.0. */
const unit = (space: LutSpace, paperWhiteNits: number): number =>
  LUT_SPACES[space].curve ? 1 : paperWhiteNits / PQ_PEAK_NITS;

export function encodeLutSpace(rec709: Rgb, space: LutSpace, paperWhiteNits: number): Rgb {
  const { gamut, curve, camera } = LUT_SPACES[space];
  return mapRgb(transform(gamutToGamut('rec709', gamut), rec709), (v) =>
    camera ? linearToCameraLog(Math.max(v, 0), camera) : CURVES[curve][0](Math.max(v, 0) * unit(space, paperWhiteNits)),
  );
}

export function decodeLutSpace(codes: Rgb, space: LutSpace, paperWhiteNits: number): Rgb {
  const { gamut, curve, camera } = LUT_SPACES[space];
  return transform(
    gamutToGamut(camera ? 'rec709' : gamut, 'rec709'),
    mapRgb(codes, (v) => Math.max(CURVES[curve][1](v), 0) / unit(space, paperWhiteNits)),
  );
}

export interface SpacedLut {
  readonly space: LutSpace;
  /** The lowest input that it covers. */
  readonly floor: Rgb;
  apply(rgb: Rgb): Rgb;
}

/** Whether it gives a finished SDR picture, and so acts after the tone mapper or in its place. */
export const isLegacy = (lut: Pick<SpacedLut, 'space'> | null): boolean =>
  !!lut && LUT_SPACES[lut.space].curve === SRGB;

export const takesCameraLog = ({ space }: SpacedLut): boolean => !!LUT_SPACES[space].camera;

/** Runs linear Rec.709 through a LUT. Light beyond the LUT's range is dimmed on the way in and restored on the way out. */
export function applyLut(lut: SpacedLut, rec709: Rgb, paperWhiteNits: number): Rgb {
  const excess = takesCameraLog(lut)
    ? 1
    : Math.max(1, Math.max(...rec709) / decodeLutSpace([1, 1, 1], lut.space, paperWhiteNits)[1]);
  const { space, floor } = lut;
  const input = encodeLutSpace(scaleRgb(rec709, 1 / excess), space, paperWhiteNits);
  let codes = lut.apply(input);
  // ACEScc puts black at -0.36, below most LUTs. Carrying the shortfall across keeps black from lifting.
  if (space === 'acescc') codes = mapRgb(codes, (v, i) => v + Math.min(input[i] - floor[i], 0));
  return scaleRgb(decodeLutSpace(codes, space, paperWhiteNits), excess);
}
