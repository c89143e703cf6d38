import { interpolateCube } from '../color/interpolation.js';
import { LUT_SPACE_NAMES, type LutSpace } from '../color/lut-space.js';
import { clamp, mapRgb, mix, type Rgb } from '../color/matrix.js';

export const MAX_CUBE_SIZE = 256;
export const MAX_SHAPER_SIZE = 65536;

/** RGB rows over a domain. In a cube, red changes fastest. */
export interface Table {
  size: number;
  min: Rgb;
  max: Rgb;
  data: Float32Array;
}

export interface LutTables {
  title: string;
  space?: LutSpace;
  shaper: Table | null;
  cube: Table | null;
}

export const unitTable = (size: number, data: Float32Array): Table => ({ size, min: [0, 0, 0], max: [1, 1, 1], data });

export function largestOf(data: Float32Array): number {
  let largest = 0;
  for (let i = 0; i < data.length; i++) largest = Math.max(largest, data[i]);
  return largest;
}

/** In place: `black` becomes 0, and `white` 1. */
export function rescale(data: Float32Array, black: number, white: number): void {
  const MOST = 3e38;
  for (let i = 0; i < data.length; i++) data[i] = clamp((data[i] - black) / (white - black), -MOST, MOST);
}

const placeIn = ({ min, max }: Table, rgb: Readonly<Rgb>): Rgb =>
  mapRgb(rgb, (v, i) => clamp((v - min[i]) / (max[i] - min[i]) || 0, 0, 1));

/** A parsed LUT file: a curve per channel, a cube, or one after the other. It never changes. */
export class Lut {
  readonly isLut = true;
  readonly title: string;
  /** What the LUT was made for. */
  readonly space: LutSpace;
  /** Whether the file or the caller gave the space. If not, it is `'pq'`, which is wrong for most downloads. */
  readonly spaceIsKnown: boolean;
  /** @internal */
  readonly shaper: Table | null;
  /** @internal */
  readonly cube: Table | null;

  /** @internal */
  constructor({ title, space: given, shaper, cube }: LutTables) {
    const space = given ?? 'pq';
    if (!LUT_SPACE_NAMES.includes(space)) {
      throw new RangeError(
        `A LUT's space must be one of '${LUT_SPACE_NAMES.join("', '")}'; got ${JSON.stringify(space)}.`,
      );
    }
    this.title = title;
    this.space = space;
    this.spaceIsKnown = space === given;
    this.shaper = shaper;
    this.cube = cube;
  }

  /** @internal */
  get floor(): Rgb {
    return ((this.shaper ?? this.cube) as Table).min;
  }

  /** The same table, declared to be in another space. */
  withSpace(space: LutSpace): Lut {
    return new Lut({ ...this, space });
  }

  /** The file's own mapping, with tetrahedral interpolation. */
  apply(rgb: Readonly<Rgb>): Rgb {
    const { shaper, cube } = this;
    let c: Rgb = [rgb[0], rgb[1], rgb[2]];
    if (shaper) {
      c = mapRgb(placeIn(shaper, c), (place, i) => {
        const at = place * (shaper.size - 1);
        const row = Math.min(Math.floor(at), shaper.size - 2);
        return mix(shaper.data[3 * row + i], shaper.data[3 * row + 3 + i], at - row);
      });
    }
    return cube ? interpolateCube(placeIn(cube, c), cube.size, (i) => cube.data.subarray(3 * i, 3 * i + 3)) : c;
  }
}
