import {
  ACESFilmicToneMapping,
  AgXToneMapping,
  CineonToneMapping,
  ColorManagement,
  LinearToneMapping,
  LinearTransfer,
  NeutralToneMapping,
  NoToneMapping,
  ReinhardToneMapping,
} from 'three';
import { PRIMARIES, type Gamut } from '../color/gamut.js';
import type { RendererCurve } from '../color/tone-curves.js';

/** The gamut of one of three's colour spaces, told by its red primary. */
export function gamutOf(colorSpace: string): Gamut {
  const red = ColorManagement.getPrimaries(colorSpace as 'srgb') as unknown;
  // three r168 and r169 name the primaries; later versions list their coordinates.
  if (!Array.isArray(red)) return red === 'p3' ? 'p3' : 'rec709';
  for (const gamut in PRIMARIES) if (PRIMARIES[gamut as Gamut][0][0] === red[0]) return gamut as Gamut;
  return 'rec709';
}

export const workingGamut = (): Gamut => gamutOf(ColorManagement.workingColorSpace);

export const canvasColorSpace = (gamut: Gamut): PredefinedColorSpace => (gamut === 'p3' ? 'display-p3' : 'srgb');

export const isLinear = (colorSpace: string): boolean =>
  ColorManagement.getTransfer(colorSpace as 'srgb') === LinearTransfer;

/** By the value of `renderer.toneMapping`. A custom curve is not among them. */
export const CURVES: Record<number, RendererCurve | undefined> = {
  [NoToneMapping]: 'none',
  [LinearToneMapping]: 'linear',
  [ReinhardToneMapping]: 'reinhard',
  [CineonToneMapping]: 'cineon',
  [ACESFilmicToneMapping]: 'aces',
  [AgXToneMapping]: 'agx',
  [NeutralToneMapping]: 'neutral',
};
