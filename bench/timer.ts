import { WebGLRenderer } from 'three';
import { nativeContext } from '../src/gpu/node/internals.ts';
import type { Drawer, Renderer } from './contenders.ts';
import { median } from './table.ts';

export interface Timing {
  /** By a timer query where there is one, else from the first call until the GPU is done. */
  frameMs: number;
  /** Spent in JavaScript. */
  cpuMs: number;
}

interface TimerExtension {
  TIME_ELAPSED_EXT: number;
  GPU_DISJOINT_EXT: number;
}

const nextFrame = (): Promise<number> => new Promise(requestAnimationFrame);

async function finish(renderer: Renderer): Promise<void> {
  if (!(renderer instanceof WebGLRenderer)) return nativeContext(renderer).device?.queue.onSubmittedWorkDone();
  const gl = renderer.getContext();
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
}

/** Starts a timer query. The result ends it and gives milliseconds, or undefined if it cannot tell. */
function startQuery(renderer: Renderer): () => Promise<number | undefined> {
  if (!(renderer instanceof WebGLRenderer)) {
    return async () =>
      renderer.hasFeature('timestamp-query') ? ((await renderer.resolveTimestampsAsync()) ?? undefined) : undefined;
  }
  const gl = renderer.getContext() as WebGL2RenderingContext;
  const timer = gl.getExtension('EXT_disjoint_timer_query_webgl2') as TimerExtension | null;
  if (!timer) return async () => undefined;
  const query = gl.createQuery();
  gl.beginQuery(timer.TIME_ELAPSED_EXT, query);
  return async () => {
    gl.endQuery(timer.TIME_ELAPSED_EXT);
    while (!gl.getQueryParameter(query, gl.QUERY_RESULT_AVAILABLE) && !gl.isContextLost()) await nextFrame();
    const nanoseconds = gl.getQueryParameter(query, gl.QUERY_RESULT) as number;
    gl.deleteQuery(query);
    return gl.getParameter(timer.GPU_DISJOINT_EXT) ? undefined : nanoseconds / 1e6;
  };
}

export async function timeFrame({ renderer, render }: Drawer, useQueries: boolean): Promise<Timing> {
  // three's nodes update once in an animation frame.
  await nextFrame();
  const endQuery = useQueries ? startQuery(renderer) : undefined;
  const start = performance.now();
  render();
  const cpuMs = performance.now() - start;
  const queried = endQuery?.();
  await finish(renderer);
  const waitedMs = performance.now() - start;
  return { frameMs: (await queried) || waitedMs, cpuMs };
}

/** Takes turns, so that a busy spell falls on all contenders alike. */
export async function timeInterleaved(contenders: Drawer[], rounds: number, useQueries: boolean): Promise<Timing[]> {
  const WARM_UP = 3;
  const runs = contenders.map((): Timing[] => []);
  for (let round = -WARM_UP; round < rounds; round++) {
    for (const [i, contender] of contenders.entries()) {
      const timing = await timeFrame(contender, useQueries);
      if (round >= 0) runs[i].push(timing);
    }
  }
  return runs.map((run) => ({ frameMs: median(run.map((t) => t.frameMs)), cpuMs: median(run.map((t) => t.cpuMs)) }));
}
