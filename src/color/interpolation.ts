import { clamp, mapRgb, type Rgb } from './matrix.js';

export const LUT_FILTERS = ['tetrahedral', 'trilinear'] as const;
export type LutFilter = (typeof LUT_FILTERS)[number];

/** Interpolates a cube of `size`³ nodes tetrahedrally at `position`, whose components run from 0 to 1. */
export function interpolateCube(position: Rgb, size: number, node: (index: number) => ArrayLike<number>): Rgb {
  const scaled = mapRgb(position, (v) => clamp(v || 0, 0, 1) * (size - 1));
  const cell = mapRgb(scaled, (v) => Math.min(Math.floor(v), size - 2));
  const fraction = mapRgb(scaled, (v, i) => v - cell[i]);
  let index = cell[0] + size * (cell[1] + size * cell[2]);
  let previous = 1;

  const sum: Rgb = [0, 0, 0];
  const add = (weight: number): void => {
    const value = node(index);
    for (let i = 0; i < 3; i++) sum[i] += weight * value[i];
  };
  for (const axis of [0, 1, 2].sort((a, b) => fraction[b] - fraction[a])) {
    add(previous - fraction[axis]);
    index += size ** axis;
    previous = fraction[axis];
  }
  add(previous);
  return sum;
}
