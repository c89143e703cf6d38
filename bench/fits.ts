import type { WebGLRenderer } from 'three';
import { Kernel } from '../src/gpu/kernel.ts';
import { WebGlGpu } from '../src/gpu/webgl/webgl-gpu.ts';
import source from './fits.frag';
import code from './fits.frag?glsl';
import { table } from './table.ts';
import { timeInterleaved } from './timer.ts';

const CURVES = ['none', 'pq', 'fast-pq', 'srgb', 'fast-srgb'] as const;
export type Curve = (typeof CURVES)[number];

/** What one use of each transfer curve costs in a full-size draw. */
export async function compareFits(renderer: WebGLRenderer, rounds: number, useQueries: boolean): Promise<string> {
  const kernel = new Kernel(new WebGlGpu(renderer, code), source);
  const contenders = CURVES.map((curve) => ({
    renderer,
    render: () => kernel.option('CURVE', curve).draw(null),
  }));
  const timings = await timeInterleaved(contenders, rounds, useQueries);
  const costs = timings.map(({ frameMs }) => (frameMs - timings[0].frameMs) / 8);
  const rows = ['PQ', 'sRGB'].map((name, i) => [
    name,
    costs[2 * i + 1],
    costs[2 * i + 2],
    costs[2 * i + 2] / costs[2 * i + 1],
  ]);
  return table(['curve', 'exact', 'fit', 'ratio'], rows);
}
