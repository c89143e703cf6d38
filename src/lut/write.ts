import type { LutSpace } from '../color/lut-space.js';
import { mapRgb, type Rgb } from '../color/matrix.js';
import { SPACE_COMMENT } from './cube.js';
import { MAX_CUBE_SIZE } from './lut.js';

export interface CubeHeader {
  title: string;
  size: number;
  /** Set where input and output share a space, so that `parseLut` knows it again. */
  space?: LutSpace;
  note: string;
}

/** Samples a function of codes as a `.cube`, in the subset that every reader takes. */
export function writeCube({ title, size, space, note }: CubeHeader, map: (codes: Rgb) => Rgb): string {
  if (!Number.isInteger(size) || size < 2 || size > MAX_CUBE_SIZE) {
    throw new RangeError(`A LUT's size must be a whole number from 2 to ${MAX_CUBE_SIZE}; got ${size}.`);
  }
  // A title must not be able to end its quotes or its line.
  const safeTitle = title
    .replaceAll('"', "'")
    .replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ')
    .slice(0, 200);
  const lines = [
    `# ${note}`,
    ...(space ? [`${SPACE_COMMENT} ${space}`] : []),
    `TITLE "${safeTitle}"`,
    `LUT_3D_SIZE ${size}`,
  ];
  for (let node = 0; node < size ** 3; node++) {
    const codes = mapRgb([1, size, size * size], (stride) => (Math.floor(node / stride) % size) / (size - 1));
    lines.push(
      map(codes)
        .map((value) => value.toFixed(6))
        .join(' '),
    );
  }
  return `${lines.join('\n')}\n`;
}
