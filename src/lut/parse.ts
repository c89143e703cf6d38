import type { LutSpace } from '../color/lut-space.js';
import { read3dl } from './3dl.js';
import { readCube } from './cube.js';
import { LAYOUTS, type LutLayout } from './layout.js';
import { Lines, LutError } from './lines.js';
import { Lut, type LutTables } from './lut.js';
import { refuseOtherBinary, refuseOtherText } from './other-formats.js';
import { readPng } from './png.js';
import { readSpi3d } from './spi3d.js';
import { textOf, type Text } from './text.js';

type LutData = string | ArrayBuffer | ArrayBufferView;

export interface LutOptions {
  /** What the LUT was made for. Default: what the file declares, else `'pq'`, with a warning. Most downloads are `'srgb'`. */
  space?: LutSpace;
  /** How a PNG is laid out. Default: told from its colours. */
  layout?: LutLayout;
}

/** Tells the format from the contents, since extensions are often wrong. */
function readText(text: Text): LutTables {
  refuseOtherText(text.pieces().next().value ?? '');
  const lines = new Lines(text);
  if (!lines.next()) throw new LutError('The file is empty.');
  do {
    if (/^SPILUT/i.test(lines.text)) return readSpi3d(text);
    if (/^(LUT_[13]D_|DOMAIN_|TITLE)/i.test(lines.text)) break;
    if (lines.isNumeric) return /^[^#]*?\d[.,]\d/.test(lines.text) ? readCube(text) : read3dl(text);
  } while (lines.next());
  return readCube(text);
}

function read(data: LutData, fileName: string, layout?: LutLayout): LutTables {
  if (layout !== undefined && !LAYOUTS.includes(layout))
    throw new LutError(`layout must be one of '${LAYOUTS.join("', '")}'; got "${layout}".`);
  if (typeof data === 'string') return readText(textOf(data));
  if (typeof data?.byteLength !== 'number') throw new LutError('Expected text, an ArrayBuffer or a Uint8Array.');
  const bytes = ArrayBuffer.isView(data)
    ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
    : new Uint8Array(data);
  refuseOtherBinary(bytes);
  return bytes[0] === 0x89 && bytes[1] === 0x50 ? readPng(bytes, fileName, layout) : readText(textOf(bytes));
}

/** Reads a `.cube`, `.3dl`, `.vlt` or `.spi3d`, or a strip or Hald PNG, of up to 256³ colours. */
export function parseLut(data: LutData, options?: LutOptions): Lut;
/** The same, with a file name for errors, which is also the title if the file has none. */
export function parseLut(data: LutData, fileName: string | undefined, options?: LutOptions): Lut;
export function parseLut(data: LutData, second?: string | LutOptions, third?: LutOptions): Lut {
  const isOptions = typeof second === 'object' && second !== null;
  const fileName = isOptions ? 'LUT' : (second ?? 'LUT');
  const options = (isOptions ? second : third) ?? {};
  try {
    const tables = read(data, fileName, options.layout);
    return new Lut({ ...tables, title: tables.title || fileName, space: options.space ?? tables.space });
  } catch (cause) {
    const line = cause instanceof LutError && cause.line ? `, line ${cause.line}` : '';
    throw new Error(`${fileName}${line}: ${(cause as Error).message}`, { cause });
  }
}
