// LUTs saved as pictures: a strip of slices, a square grid of slices, or a Hald image.
import { convertIndexedToRgb, decode } from 'fast-png';
import { LutError } from './lines.js';
import { MAX_CUBE_SIZE, unitTable, type LutTables } from './lut.js';

/** The index of the pixel that holds a node. */
type Layout = (r: number, g: number, b: number) => number;

function layoutsFor(width: number, size: number): Layout[] {
  const hald: Layout = (r, g, b) => r + size * (g + size * b);
  const columns = width / size;
  const slices: Layout = (r, g, b) => r + size * (b % columns) + width * (g + size * Math.floor(b / columns));
  return [slices, (r, g, b) => slices(r, size - 1 - g, b), ...(width ** 2 === size ** 3 ? [hald] : [])];
}

/**
 * Nothing in the file names its layout. In the right one, neighbouring nodes differ least, and green rises
 * along its own axis, which tells a strip from the upside-down kind that some engines save.
 */
function misfit(layout: Layout, size: number, value: (pixel: number, channel: number) => number): number {
  const step = Math.ceil(size / 32);
  let [roughness, greenRise] = [0, 0];
  for (let b = 0; b < size - 1; b += step) {
    for (let g = 0; g < size - 1; g++) {
      for (let r = 0; r < size - 1; r += step) {
        const [here, above, behind] = [layout(r, g, b), layout(r, g + 1, b), layout(r, g, b + 1)];
        for (let i = 0; i < 3; i++) {
          roughness += (value(above, i) - value(here, i)) ** 2 + (value(behind, i) - value(here, i)) ** 2;
        }
        greenRise += value(above, 1) - value(here, 1);
      }
    }
  }
  return roughness * (greenRise < 0 ? 2 : 1);
}

export function readPng(bytes: Uint8Array): LutTables {
  if (bytes.length < 24) throw new LutError('The PNG is cut short.');
  const header = new DataView(bytes.buffer, bytes.byteOffset);
  const [width, height] = [header.getUint32(16), header.getUint32(20)];
  const size = Math.round(Math.cbrt(width * height));
  if (size < 2 || size ** 3 !== width * height || width % size || height % size) {
    throw new LutError(`A ${width}×${height} picture is not a LUT. Use a strip, such as 1024×32, or a Hald image.`);
  }
  if (size > MAX_CUBE_SIZE) throw new LutError(`The picture holds ${size}³ colours. The limit is ${MAX_CUBE_SIZE}³.`);

  let image: ReturnType<typeof decode>;
  let samples: ArrayLike<number>;
  try {
    image = decode(bytes, { checkCrc: true });
    samples = image.palette ? convertIndexedToRgb(image) : image.data;
  } catch (cause) {
    throw new LutError(`The PNG is damaged or cut short (${(cause as Error).message}).`);
  }
  const channels = samples.length / size ** 3;
  if (!Number.isInteger(channels) || (image.depth < 8 && !image.palette)) {
    throw new LutError('The PNG must have 8 or 16 bits a channel.');
  }
  const top = image.depth === 16 ? 65535 : 255;
  const value = (pixel: number, channel: number): number =>
    samples[pixel * channels + (channels < 3 ? 0 : channel)] / top;

  const layouts = layoutsFor(width, size);
  const misfits = layouts.map((layout) => misfit(layout, size, value));
  const layout = layouts[misfits.indexOf(Math.min(...misfits))];
  const data = new Float32Array(3 * size ** 3);
  for (let node = 0; node < size ** 3; node++) {
    const pixel = layout(node % size, Math.floor(node / size) % size, Math.floor(node / size / size));
    for (let i = 0; i < 3; i++) data[3 * node + i] = value(pixel, i);
  }
  return { title: '', shaper: null, cube: unitTable(size, data) };
}
