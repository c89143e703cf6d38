// Repeats the Frostbite study of LUT index spaces on real panoramas, on the CPU.
import { FloatType } from 'three';
import { EXRLoader } from 'three/addons/loaders/EXRLoader.js';
import { BAKED_SIZES } from '../passes/display-map/sizes.ts';
import { frostbiteToneMap } from '../src/color/frostbite.ts';
import { gamutToGamut, type Gamut } from '../src/color/gamut.ts';
import { fitRange } from '../src/color/gamut-fit.ts';
import { deltaEItp } from '../src/color/ictcp.ts';
import { interpolateCube, LUT_FILTERS, type LutFilter } from '../src/color/interpolation.ts';
import {
  fromIndex,
  LUT_INDEX_SPACES,
  lutIndex,
  softRoot,
  softSquare,
  toIndex,
  type LutIndexSpace,
} from '../src/color/lut-index.ts';
import { mapRgb, mixRgb, transform, type Rgb } from '../src/color/matrix.ts';
import { table } from './table.ts';

const PANORAMAS = ['city', 'dawn', 'forest', 'night', 'sunset', 'venice', 'warehouse', 'workshop'];
const SIZE = BAKED_SIZES.medium;

function interpolateTrilinear(position: Rgb, size: number, node: (index: number) => ArrayLike<number>): Rgb {
  const scaled = mapRgb(position, (v) => Math.min(Math.max(v, 0), 1) * (size - 1));
  const cell = mapRgb(scaled, (v) => Math.min(Math.floor(v), size - 2));
  const along = (axis: number, index: number): Rgb => {
    if (axis === 3) return Array.from(node(index)) as Rgb;
    const [near, far] = [0, 1].map((step) => along(axis + 1, index + (cell[axis] + step) * size ** axis));
    return mixRgb(near, far, scaled[axis] - cell[axis]);
  };
  return along(0, 0);
}

const INTERPOLATORS = { tetrahedral: interpolateCube, trilinear: interpolateTrilinear };
const PIXEL_STEP = 7;

/** Linear Rec.709 whose 1.0 is the display's peak. */
async function load(name: string): Promise<Rgb[]> {
  const { default: url } = (await import(/* @vite-ignore */ `@pmndrs/assets/hdri/${name}.exr.js`)) as {
    default: string;
  };
  const data = new EXRLoader().setDataType(FloatType).parse(await (await fetch(url)).arrayBuffer())
    .data as Float32Array;
  return Array.from({ length: data.length / 4 / PIXEL_STEP }, (_, i) =>
    mapRgb([0, 1, 2], (c) => Math.max(data[4 * PIXEL_STEP * i + c], 0)),
  );
}

function study(pictures: Rgb[][], gamut: Gamut, space: LutIndexSpace, filter: LutFilter): (string | number)[] {
  const [toGamut, toRec709] = [gamutToGamut('rec709', gamut), gamutToGamut(gamut, 'rec709')];
  const index = lutIndex(space, gamut, 'frostbite', 1);
  const map = (c: Rgb): Rgb => transform(toGamut, frostbiteToneMap(transform(toRec709, c), 0.4));
  const show = (c: Rgb): Rgb => fitRange(transform(toRec709, c), 1);
  const nodes = new Map<number, Rgb>();
  const errors: number[] = [];
  let touchedShare = 0;

  for (const picture of pictures) {
    const touched = new Set<number>();
    const node = (i: number): Rgb => {
      const place = mapRgb([1, SIZE, SIZE * SIZE], (stride) => (Math.floor(i / stride) % SIZE) / (SIZE - 1));
      if (!nodes.has(i)) nodes.set(i, mapRgb(map(fromIndex(index, place)), softRoot));
      touched.add(i);
      return nodes.get(i) as Rgb;
    };
    for (const pixel of picture) {
      const c = transform(toGamut, pixel);
      errors.push(
        deltaEItp(show(mapRgb(INTERPOLATORS[filter](toIndex(index, c), SIZE, node), softSquare)), show(map(c)), 200),
      );
    }
    touchedShare += touched.size / SIZE ** 3 / pictures.length;
  }
  errors.sort((a, b) => a - b);
  const at = (fraction: number): number => errors[Math.floor(fraction * (errors.length - 1))];
  return [gamut, space, filter, at(0.5), at(0.99), at(1), 100 * touchedShare];
}

const pictures = await Promise.all(PANORAMAS.map(load));
const rows = (['rec709', 'rec2020'] as const).flatMap((gamut) =>
  LUT_INDEX_SPACES.flatMap((space) => LUT_FILTERS.map((filter) => study(pictures, gamut, space, filter))),
);
console.log(`${SIZE}³ nodes, ${PANORAMAS.length} panoramas, SDR at 200 nits. Errors are ΔE ITP.\n`);
console.log(table(['working gamut', 'index', 'filter', 'median', '99th', 'worst', '% of texels touched'], rows));
