// Autodesk's .3dl, in the Flame and Lustre dialects: whole numbers, with blue changing fastest.
import { Lines, LutError, quote } from './lines.js';
import { MAX_CUBE_SIZE, unitTable, type LutTables, type Table } from './lut.js';

/** The format seldom states its bit depth. This is the least usual one that the largest value, with some overshoot, fits. */
const likelyScale = (largest: number): number => 2 ** ([8, 10, 12].find((bits) => largest < 2 ** (bits + 1)) ?? 16) - 1;

/** The mesh line is a curve ahead of the cube. Evenly spaced, as it nearly always is, it does nothing. */
function meshToShaper(mesh: number[]): Table | null {
  const scale = likelyScale(mesh[mesh.length - 1]);
  if (mesh.every((value, i) => Math.abs(value - (i * scale) / (mesh.length - 1)) < 2)) return null;
  return unitTable(mesh.length, Float32Array.from(mesh.flatMap((value) => Array<number>(3).fill(value / scale))));
}

export function read3dl(text: string): LutTables {
  const lines = new Lines(text);
  const values: number[] = [];
  let mesh: number[] | undefined;
  let [largest, statedScale] = [0, 0];

  while (lines.next()) {
    if (lines.isComment) continue;
    if (!lines.isNumeric || /^3DMESH/i.test(lines.text)) {
      const bits = Number(/^mesh\s+\d+\s+(\d+)/i.exec(lines.text)?.[1]);
      if (bits > 0 && bits <= 32) statedScale = 2 ** bits - 1;
      else if (!/^(3DMESH|LUT\d+|gamma)\b/i.test(lines.text)) lines.fail(`${quote(lines.text)} is not part of a .3dl.`);
      continue;
    }
    const count = lines.readNumbers();
    const row = lines.values.slice(0, count);
    if (!row.every(Number.isInteger)) lines.fail('A .3dl holds whole numbers, and a .cube needs a LUT_3D_SIZE line.');
    if (count !== 3 && count > 1 && count <= MAX_CUBE_SIZE && !mesh && values.length === 0) mesh = row;
    else if (count !== 3) lines.fail(`A row needs 3 numbers, found ${count}. The file may be cut short.`);
    else if (values.push(...row) > 3 * MAX_CUBE_SIZE ** 3) lines.fail(`The limit is ${MAX_CUBE_SIZE}³ rows.`);
  }

  // A mesh of three points looks like a row.
  if (!mesh && values.length === 3 * 28) mesh = values.splice(0, 3);
  const rows = values.length / 3;
  const size = Math.round(Math.cbrt(rows));
  const shaper = mesh ? meshToShaper(mesh) : null;
  if (size < 2 || size ** 3 !== rows || (mesh && !shaper && size < mesh.length)) {
    const wanted = mesh
      ? `A mesh of ${mesh.length} points needs ${mesh.length ** 3} rows`
      : 'The rows must fill a cube';
    throw new LutError(`${wanted}, found ${rows}. The file may be cut short.`);
  }

  for (const value of values) largest = Math.max(largest, value);
  if (!statedScale && largest < 128) throw new LutError(`The largest value, ${largest}, is too small for a .3dl.`);
  const scale = statedScale || likelyScale(largest);
  const data = new Float32Array(3 * rows);
  for (let row = 0; row < rows; row++) {
    const [r, g, b] = [Math.floor(row / size / size), Math.floor(row / size) % size, row % size];
    for (let i = 0; i < 3; i++) data[3 * (r + size * (g + size * b)) + i] = values[3 * row + i] / scale;
  }
  return { title: '', shaper, cube: unitTable(size, data) };
}
