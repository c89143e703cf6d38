/** Three colour components. The name of the value says which space they are in. */
export type Rgb = [number, number, number];

/** A 3×3 matrix, as rows. */
export type Matrix = [Rgb, Rgb, Rgb];

export const clamp = (x: number, low: number, high: number): number => Math.min(Math.max(x, low), high);

export const mix = (a: number, b: number, fraction: number): number => a + (b - a) * fraction;

export function smoothstep(low: number, high: number, x: number): number {
  const t = clamp((x - low) / (high - low), 0, 1);
  return t * t * (3 - 2 * t);
}

export const mapRgb = (c: Readonly<Rgb>, f: (value: number, channel: number) => number): Rgb => [
  f(c[0], 0),
  f(c[1], 1),
  f(c[2], 2),
];

export const scaleRgb = (c: Readonly<Rgb>, factor: number): Rgb => mapRgb(c, (v) => v * factor);

export const mixRgb = (a: Readonly<Rgb>, b: Readonly<Rgb>, fraction: number): Rgb =>
  mapRgb(a, (v, i) => mix(v, b[i], fraction));

export const dot = (a: Readonly<Rgb>, b: Readonly<Rgb>): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export const transform = (m: Matrix, c: Readonly<Rgb>): Rgb => [dot(m[0], c), dot(m[1], c), dot(m[2], c)];

export const diagonal = ([a, b, c]: Readonly<Rgb>): Matrix => [
  [a, 0, 0],
  [0, b, 0],
  [0, 0, c],
];

export const IDENTITY: Matrix = /* @__PURE__ */ diagonal([1, 1, 1]);

export const transpose = (m: Matrix): Matrix => m.map((_, i) => [m[0][i], m[1][i], m[2][i]]) as Matrix;

/** The product of the matrices: the last one acts first. */
export const multiply = (...matrices: Matrix[]): Matrix =>
  matrices.reduce((a, b) => a.map((row) => transform(transpose(b), row)) as Matrix);

export function invert([a, b, c]: Matrix): Matrix {
  const cross = (u: Rgb, v: Rgb): Rgb =>
    mapRgb(u, (_, i) => u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3]);
  const determinant = dot(a, cross(b, c));
  return transpose([cross(b, c), cross(c, a), cross(a, b)].map((row) => scaleRgb(row, 1 / determinant)) as Matrix);
}
