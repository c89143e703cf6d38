// How the baked LUT is addressed: index = axes * shape(cones * rgb) + offset.
import { gamutToGamut, gamutToXyz, type Gamut } from './gamut.js';
import { LMS_TO_ICTCP, REC709_TO_LMS } from './ictcp.js';
import { IDENTITY, invert, mapRgb, multiply, scaleRgb, transform, type Matrix, type Rgb } from './matrix.js';

import type { ToneMapper } from './tone-curves.js';

export const LUT_INDEX_SPACES = ['rgb', 'ycgco', 'ycbcr', 'ictcp'] as const;
export type LutIndexSpace = (typeof LUT_INDEX_SPACES)[number];

export interface LutIndex {
  cones: Matrix;
  axes: Matrix;
  offset: Rgb;
  /** The root of the colour that lies halfway along an axis. */
  pivot: number;
  /** The fraction of the shaper's curve that is used. */
  reach: number;
}

const [KR, KG, KB] = gamutToXyz('rec709')[1];

const AXES: Record<LutIndexSpace, Matrix> = {
  rgb: IDENTITY,
  ycgco: [
    [0.25, 0.5, 0.25],
    [-0.25, 0.5, -0.25],
    [0.5, 0, -0.5],
  ],
  ycbcr: [[KR, KG, KB], scaleRgb([-KR, -KG, 1 - KB], 0.5 / (1 - KB)), scaleRgb([1 - KR, -KG, -KB], 0.5 / (1 - KR))],
  // The shaper is steeper than PQ, so the chroma axes are scaled to keep Rec.2020 inside the cube.
  ictcp: [LMS_TO_ICTCP[0], scaleRgb(LMS_TO_ICTCP[1], 0.5), scaleRgb(LMS_TO_ICTCP[2], 0.5)],
};

/** `headroom` is the display's peak over SDR white. A tone mapper with a toe needs more nodes in the dark, the more of it there is. */
export function lutIndex(space: LutIndexSpace, working: Gamut, mapper: ToneMapper, headroom: number): LutIndex {
  const pivot = mapper === 'frostbite' ? 0.9 : (mapper === 'gt7' ? 0.95 : 0.6) * Math.max(headroom, 1) ** -0.4;
  return {
    pivot,
    // Up to 4096 times the peak.
    reach: 64 / (64 + pivot),
    cones: space === 'ictcp' ? multiply(REC709_TO_LMS, gamutToGamut(working, 'rec709')) : IDENTITY,
    axes: AXES[space],
    offset: space === 'rgb' ? [0, 0, 0] : [0, 0.5, 0.5],
  };
}

/** The root of the level under which `softRoot` turns into a straight line, which is 16 stops under the peak. */
export const TOE = 0.004;

/** A square root with a linear toe: the curve in which the baked LUT stores colour. */
export const softRoot = (x: number): number => Math.sign(x) * (Math.sqrt(Math.abs(x) + TOE * TOE) - TOE);
export const softSquare = (x: number): number => x * (Math.abs(x) + 2 * TOE);

/** Where a colour, whose 1.0 is the display's peak, lies in the cube. Most nodes go to the shoulder, where the tone mapper bends. */
export function toIndex({ cones, axes, offset, pivot, reach }: LutIndex, rgb: Rgb): Rgb {
  const roots = mapRgb(transform(cones, rgb), (v) => softRoot(Math.max(v, 0)));
  return mapRgb(
    transform(
      axes,
      mapRgb(roots, (root) => root / (root + pivot) / reach),
    ),
    (v, i) => v + offset[i],
  );
}

export function fromIndex({ cones, axes, offset, pivot, reach }: LutIndex, place: Rgb): Rgb {
  const shaped = scaleRgb(
    transform(
      invert(axes),
      mapRgb(place, (v, i) => v - offset[i]),
    ),
    reach,
  );
  return transform(
    invert(cones),
    mapRgb(shaped, (t) => softSquare((pivot * t) / (1 - Math.min(Math.abs(t), reach)))),
  );
}
