// A LUT inside a preset. The rows are little-endian float32, in base64.
import type { Rgb } from '../color/matrix.js';
import { Lut, MAX_CUBE_SIZE, MAX_SHAPER_SIZE, type LutTables, type Table } from './lut.js';

type TableJson = Omit<Table, 'data'> & { data: string };
type LutJson = Omit<LutTables, 'shaper' | 'cube'> & { shaper: TableJson | null; cube: TableJson | null };

function tableToJson(table: Table | null): TableJson | null {
  if (!table) return null;
  const bytes = new Uint8Array(table.data.buffer, table.data.byteOffset, table.data.byteLength);
  let binary = '';
  for (let at = 0; at < bytes.length; at += 8192) binary += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return { ...table, data: btoa(binary) };
}

function tableFromJson(json: TableJson | null, name: string, limit: number, dimensions: number): Table | null {
  if (!json) return null;
  const { size, min, max, data } = json;
  const isRgb = (value: Rgb): boolean => Array.isArray(value) && value.length === 3 && value.every(Number.isFinite);
  if (!Number.isInteger(size) || size < 2 || size > limit) throw new Error(`${name}.size must be from 2 to ${limit}.`);
  if (!isRgb(min) || !isRgb(max) || min.some((low, i) => low >= max[i])) {
    throw new Error(`${name}.min and ${name}.max must be three numbers each, and rise.`);
  }
  const count = 3 * size ** dimensions;
  const damaged = new Error(`${name}.data must be ${count} finite numbers in base64.`);
  if (typeof data !== 'string' || data.length !== (16 * count) / 3 || /[^A-Za-z\d+/]/.test(data)) throw damaged;
  const binary = atob(data);
  const values = new Float32Array(new Uint8Array(binary.length).map((_, i) => binary.charCodeAt(i)).buffer);
  if (!values.every(Number.isFinite)) throw damaged;
  return { size, min, max, data: values };
}

export const lutToJson = ({ title, space, shaper, cube }: Lut): LutJson => ({
  title,
  space,
  shaper: tableToJson(shaper),
  cube: tableToJson(cube),
});

export function lutFromJson(json: unknown): Lut {
  const { title, space, shaper, cube } = json as LutJson;
  if (typeof title !== 'string' || !(shaper || cube)) throw new Error('A LUT needs a title, and a shaper or a cube.');
  return new Lut({
    title,
    space,
    shaper: tableFromJson(shaper, 'shaper', MAX_SHAPER_SIZE, 1),
    cube: tableFromJson(cube, 'cube', MAX_CUBE_SIZE, 3),
  });
}
