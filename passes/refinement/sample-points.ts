// Where each sample lies in the pixel, and on the aperture. The first few of any set already spread evenly.
import type { Vector2 } from 'three';

const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;
const TURN = 2 * Math.PI;

const greatestDivisor = (a: number, b: number): number => (b ? greatestDivisor(b, a % b) : a);

/** Steps through all of `count` places, by about the golden ratio. */
function stepped(index: number, count: number): number {
  let stride = Math.round(GOLDEN_RATIO * count);
  while (greatestDivisor(stride, count) > 1) stride++;
  return (index * stride) % count;
}

/** From the pixel's middle. It is a lattice, in which no two samples share a row or a column. */
export function placeInPixel(index: number, count: number, result: Vector2): Vector2 {
  const column = stepped(index, count);
  return result.set(column, stepped(column, count)).addScalar(0.5).divideScalar(count).subScalar(0.5);
}

/** On rings, which give bokeh an even rim, in an aperture with the area of the unit circle. Its corners are those of the bokeh's sprites. */
export function placeOnAperture(index: number, count: number, blades: number, turn: number, result: Vector2): Vector2 {
  const step = stepped(index, count);
  const rings = Math.round(Math.sqrt(count / Math.PI));
  const ring = Math.floor(rings * Math.sqrt((step + 0.5) / count));
  const first = Math.ceil(count * (ring / rings) ** 2 - 0.5);
  const end = Math.ceil(count * ((ring + 1) / rings) ** 2 - 0.5);
  const angle = TURN * ((step - first) / (end - first) + GOLDEN_RATIO * ring);
  const half = Math.PI / Math.round(blades);
  const toSide = Math.sqrt(half / Math.tan(half)) / Math.cos((angle % (2 * half)) - half);
  const radius = Math.sqrt((first + end) / (2 * count)) * (blades < 3 ? 1 : toSide);
  return result.set(Math.sin(angle + turn), Math.cos(angle + turn)).multiplyScalar(radius);
}
