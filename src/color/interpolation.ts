import { clamp, mapRgb, type Rgb } from './matrix.js';

export const LUT_FILTERS = ['tetrahedral', 'trilinear'] as const;
export type LutFilter = (typeof LUT_FILTERS)[number];

/** Interpolates a cube of `size`³ nodes at `position`, whose components run from 0 to 1. */
export function interpolateCube(
  position: Rgb,
  size: number,
  node: (index: number) => ArrayLike<number>,
  filter: LutFilter = 'tetrahedral',
): Rgb {
  const scaled = mapRgb(position, (v) => clamp(v || 0, 0, 1) * (size - 1));
  const cell = mapRgb(scaled, (v) => Math.min(Math.floor(v), size - 2));
  const fraction = mapRgb(scaled, (v, i) => v - cell[i]);
  const strides = [1, size, size * size];
  let index = cell[0] + size * (cell[1] + size * cell[2]);

  const sum: Rgb = [0, 0, 0];
  const add = (at: number, weight: number): void => {
    const value = node(at);
    for (let i = 0; i < 3; i++) sum[i] += weight * value[i];
  };

  if (filter === 'trilinear') {
    for (let corner = 0; corner < 8; corner++) {
      const far = [corner & 1, (corner >> 1) & 1, corner >> 2];
      add(
        far.reduce((at, on, i) => at + on * strides[i], index),
        far.reduce((weight, on, i) => weight * (on ? fraction[i] : 1 - fraction[i]), 1),
      );
    }
    return sum;
  }

  let previous = 1;
  for (const axis of [0, 1, 2].sort((a, b) => fraction[b] - fraction[a])) {
    add(index, previous - fraction[axis]);
    index += strides[axis];
    previous = fraction[axis];
  }
  add(index, previous);
  return sum;
}
