import type { Material, Mesh, WebGLRenderer } from 'three';
import type { Contender } from './contenders.ts';
import { median, table } from './table.ts';

/** Times each of our draws by waiting for the GPU after it. */
export function profile(contenders: Contender[], rounds: number): string {
  const chains = contenders.filter(({ name }) => /^ours($|, (no DoF|finishing|local|tone mapper))/.test(name));
  const renderer = chains[0].renderer as WebGLRenderer;
  const gl = renderer.getContext();
  const { render } = renderer;
  let frame: Record<string, number> = {};
  const wait = (): number => {
    const isFloat = renderer.getRenderTarget() !== null;
    gl.readPixels(
      0,
      0,
      1,
      1,
      gl.RGBA,
      isFloat ? gl.FLOAT : gl.UNSIGNED_BYTE,
      new (isFloat ? Float32Array : Uint8Array)(4),
    );
    return performance.now();
  };
  renderer.render = (object, camera) => {
    const start = wait();
    render.call(renderer, object, camera);
    const name = ((object as Mesh).material as Material | undefined)?.name ?? 'scene';
    frame[name] = (frame[name] ?? 0) + wait() - start;
  };

  const runs = chains.map((chain) => Array.from({ length: rounds }, () => ((frame = {}), chain.render(), frame)));
  const names = [...new Set(runs.flatMap((run) => Object.keys(run[rounds - 1])))];
  return table(
    ['draw', ...chains.map(({ name }) => name)],
    names.map((name) => [name, ...runs.map((run) => median(run.map((each) => each[name] ?? 0)))]),
  );
}
