// How the baked LUT is addressed: index = axes * shape(cones * rgb) + offset.
import { gamutToGamut, REC709_LUMINANCE, type Gamut } from './gamut.js';
import { LMS_TO_ICTCP, REC709_TO_LMS } from './ictcp.js';
import { IDENTITY, mapRgb, multiply, scaleRgb, transform, type Matrix, type Rgb } from './matrix.js';

export const LUT_INDEX_SPACES = ['rgb', 'ycgco', 'ycbcr', 'ictcp'] as const;
export type LutIndexSpace = (typeof LUT_INDEX_SPACES)[number];

export interface LutIndex {
  cones: Matrix;
  axes: Matrix;
  offset: Rgb;
}

const [KR, KG, KB] = REC709_LUMINANCE;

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

export function lutIndex(space: LutIndexSpace, working: Gamut): LutIndex {
  return {
    cones: space === 'ictcp' ? multiply(REC709_TO_LMS, gamutToGamut(working, 'rec709')) : IDENTITY,
    axes: AXES[space],
    offset: space === 'rgb' ? [0, 0, 0] : [0, 0.5, 0.5],
  };
}

/** A square root with a linear toe: the curve in which the baked LUT stores colour. */
export const softRoot = (x: number): number => Math.sign(x) * (Math.sqrt(Math.abs(x) + 0.0009) - 0.03);
export const softSquare = (x: number): number => x * (Math.abs(x) + 0.06);

// Reaches 4096 times the display's peak, and spends most nodes on the shoulder, where the mapper bends.
const TOP = 64 / 65;
export const shape = (x: number): number => softRoot(x) / (softRoot(x) + 1) / TOP;
export const unshape = (t: number): number => softSquare((TOP * t) / (1 - TOP * Math.min(Math.abs(t), 1)));

/** Where a colour, whose 1.0 is the display's peak, lies in the cube. */
export const toIndex = ({ cones, axes, offset }: LutIndex, rgb: Rgb): Rgb =>
  mapRgb(transform(axes, mapRgb(transform(cones, rgb), shape)), (v, i) => v + offset[i]);
