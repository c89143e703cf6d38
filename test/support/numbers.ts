import { parseLut } from 'three-hdr-pipeline';
import { rec709ToIctcp } from '../../src/color/ictcp.ts';
import { writeCube } from '../../src/lut/write.ts';

/** Seeded, from 0 to 1. */
export function random(seed) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** Colours over 14 stops around mid-grey, of every saturation, with few enough bits to pass through half floats. */
export function randomColors(count, seed = 1) {
  const next = random(seed);
  const toHalf = (v) => {
    const unit = 2 ** Math.max(Math.floor(Math.log2(v || 1)) - 10, -14);
    return Math.round(v / unit) * unit;
  };
  return Array.from({ length: count }, () => {
    const level = 2 ** (14 * next() - 8);
    const color = [next(), next(), next()].map((v) => v * v);
    return color.map((v) => toHalf((level * v) / Math.max(...color)));
  });
}

export const percentile = (values, share) => [...values].sort((a, b) => a - b)[Math.floor(share * (values.length - 1))];

export const sum = (values) => values.reduce((total, value) => total + value, 0);

export const largestGap = (a, b) => [...a].reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);

export const lutOf = (map, space = 'pq', size = 33) =>
  parseLut(writeCube({ title: 'test', size, space, note: '' }, map));

/** A smooth look with some crosstalk. */
export const warm = ([r, g, b]) => [0.97 * r + 0.05 * g, 0.02 * r + 0.97 * g, 0.03 * g + 0.92 * b];

/** Degrees of ICtCp hue between two linear Rec.709 colours. */
export function hueGap(a, b) {
  const [p, q] = [a, b].map((c) => rec709ToIctcp(c, 200)).map(([, ct, cp]) => (Math.atan2(cp, ct) * 180) / Math.PI);
  return Math.abs(((p - q + 540) % 360) - 180);
}
