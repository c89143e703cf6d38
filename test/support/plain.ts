// Holds HdrPipeline with the kept look to the renderer's own picture.
import { expect } from 'vitest';
import { HdrPipeline as WebGlPipeline } from 'three-hdr-pipeline/webgl';
import { HdrPipeline as NodePipeline } from 'three-hdr-pipeline/webgpu';
import { borrowRenderer, restoreRenderer } from './pool.ts';
import { readCanvas } from './rig.ts';

export const KEPT = { display: { mapper: 'renderer' } };
export const BARE = { display: { mapper: 'renderer', dither: false }, bloom: { enabled: false } };

export function plainFrame({ renderer, scene, camera }) {
  renderer.render(scene, camera);
  return readCanvas(renderer);
}

export function expectWithin(codes, ours, plain, label = '') {
  const gaps = ours.data.map((code, i) => Math.abs(code - plain.data[i]));
  const worst = gaps.reduce((at, gap, i) => (gap <= gaps[at] ? at : i), 0);
  const [x, y] = [(worst >> 2) % ours.width, Math.floor(worst / 4 / ours.width)];
  expect.soft(gaps[worst], `${label} at ${x}, ${y}: ${ours.at(x, y)} for ${plain.at(x, y)}`).toBeLessThanOrEqual(codes);
}

/**
 * Runs an app twice from a blank canvas, as it is and through the pipeline, and gives the last frame of each. `build` is
 * given the renderer, and returns the scene and camera. It may add `draw`, which takes the place of one call of `render`,
 * and `before`, which runs ahead of each frame.
 */
export async function runBoth(
  host,
  build,
  { parameters = {}, size = [64, 48], frames = 1, settings = BARE, scale = 1 } = {},
) {
  const disposables = [];
  const renderer = await borrowRenderer(host, parameters, () => disposables.forEach((each) => each.dispose()));
  // A canvas that is not shown is never blanked.
  document.body.append(renderer.domElement);
  disposables.push({ dispose: () => renderer.domElement.remove() });
  const pictures = [];
  for (const usesPipeline of [false, true]) {
    restoreRenderer(renderer);
    renderer.setSize(4, 4, false);
    renderer.setSize(...size, false);
    const { scene, camera, draw = null, before } = build(renderer);
    // WebGPURenderer's own buffer still holds an earlier picture.
    if (host !== 'webgl') renderer.clear();
    const Pipeline = host === 'webgl' ? WebGlPipeline : NodePipeline;
    const hdr =
      usesPipeline &&
      Object.assign(new Pipeline(renderer, scene, camera, settings), { renderScene: draw, renderScale: scale });
    let picture;
    for (let frame = 0; frame < frames; frame++) {
      // The browser gives a new canvas only between tasks.
      if (frame || usesPipeline) await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      before?.(frame);
      if (hdr) hdr.render(0);
      else if (draw) draw();
      else renderer.render(scene, camera);
      picture = await readCanvas(renderer);
    }
    pictures.push(picture);
    if (hdr) disposables.push(hdr);
  }
  return { plain: pictures[0], ours: pictures[1], renderer };
}
