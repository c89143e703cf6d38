import type { LutSpace } from '../color/lut-space.js';
import { read3dl } from './3dl.js';
import { readCube } from './cube.js';
import { Lines, LutError } from './lines.js';
import { Lut, type LutTables } from './lut.js';
import { readPng } from './png.js';

export interface LutOptions {
  /** The encoding that the LUT was made for. Default: what the file declares, else `'pq'`. Most downloads are `'srgb'`. */
  space?: LutSpace;
}

function decodeText(bytes: Uint8Array): string {
  // With or without a byte order mark, UTF-16 shows in which of the first bytes is zero.
  if (bytes[0] === 0xff || (bytes[1] === 0 && bytes[0] !== 0)) return new TextDecoder('utf-16le').decode(bytes);
  if (bytes[0] === 0xfe || bytes[0] === 0) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes).replace(/^ï»¿/, '');
  }
}

/** Tells the format from the contents, since extensions are often wrong. */
function readText(text: string): LutTables {
  const lines = new Lines(text);
  if (!lines.next()) throw new LutError('The file is empty.');
  if (lines.text.startsWith('<')) throw new LutError('This is a web page or XML, not a LUT. Check the address.');
  if (lines.text.startsWith('PK\x03\x04')) throw new LutError('This is a ZIP archive. Unpack the LUT first.');
  if (lines.text.startsWith('version https://git-lfs')) throw new LutError('This is a Git LFS pointer, not the LUT.');
  do {
    if (/^(LUT_[13]D_|DOMAIN_|TITLE)/i.test(lines.text)) break;
    if (lines.isNumeric) return /^[^#]*?\d[.,]\d/.test(lines.text) ? readCube(text) : read3dl(text);
  } while (lines.next());
  return readCube(text);
}

function read(data: string | ArrayBuffer | ArrayBufferView): LutTables {
  if (typeof data === 'string') return readText(data.replace(/^\uFEFF/, ''));
  if (typeof data?.byteLength !== 'number') throw new LutError('Expected text, an ArrayBuffer or a Uint8Array.');
  const bytes = ArrayBuffer.isView(data)
    ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
    : new Uint8Array(data);
  if (bytes[0] === 0xff && bytes[1] === 0xd8) throw new LutError('This is a JPEG. A LUT picture must be a PNG.');
  return bytes[0] === 0x89 && bytes[1] === 0x50 ? readPng(bytes) : readText(decodeText(bytes));
}

/** Reads a `.cube`, a `.3dl`, or a strip or Hald PNG, of up to 256³ colours. */
export function parseLut(
  data: string | ArrayBuffer | ArrayBufferView,
  fileName = 'LUT',
  options: LutOptions = {},
): Lut {
  try {
    const tables = read(data);
    return new Lut({ ...tables, title: tables.title || fileName, space: options.space ?? tables.space });
  } catch (cause) {
    const line = cause instanceof LutError && cause.line ? `, line ${cause.line}` : '';
    throw new Error(`${fileName}${line}: ${(cause as Error).message}`, { cause });
  }
}
