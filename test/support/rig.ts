// Apps for tests: disposed afterwards.
import { expect, onTestFinished } from 'vitest';
import { App, PIPELINES, openRenderer } from './app.ts';
import { borrowRenderer, closeRenderer } from './pool.ts';

export { COMPOSERS, HOSTS, NODE_HOSTS, PIPELINES } from './app.ts';
export { readCanvas } from './pixels.ts';

/** Only the colour path. */
export const PLAIN = { exposure: { auto: false }, bloom: { enabled: false }, display: { dither: false } };

/** The line that gives the picture of a version 1 preset. */
export const VERSION_1 = { exposure: { metering: 'average' }, display: { exactBackground: false } };

/** The warnings and errors so far. See logs.ts. */
export const takeLogs = () => globalThis.logged.splice(0);

export const nextAnimationFrame = () => new Promise(requestAnimationFrame);

export async function createRenderer(host, parameters = {}) {
  const renderer = await openRenderer(host, parameters);
  if (host === 'webgpu') expect(renderer.backend.isWebGPUBackend).toBe(true);
  onTestFinished(async () => {
    await closeRenderer(renderer);
    takeLogs();
  });
  return renderer;
}

/** With `fresh`, it gets a renderer of its own, which the test may break or count on. */
export async function createRig(host, options = {}) {
  const parameters = { antialias: PIPELINES.includes(host) && options.samples > 0, ...options.parameters };
  const renderer =
    options.renderer ??
    (await (options.fresh ? createRenderer(host, parameters) : borrowRenderer(host, parameters, () => app?.dispose())));
  let app = undefined;
  app = new App(host, renderer, options);
  if (options.renderer) onTestFinished(() => app.dispose());
  return app;
}

/** Also draws a frame while the context is gone. */
export async function loseAndRestoreContext(rig) {
  const { renderer } = rig;
  const event = (name) =>
    new Promise((resolve) => renderer.domElement.addEventListener(name, () => setTimeout(resolve)));
  const lost = event('webglcontextlost');
  renderer.forceContextLoss();
  await lost;
  rig.render();
  const restored = event('webglcontextrestored');
  renderer.forceContextRestore();
  await restored;
}
