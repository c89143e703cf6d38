import { App, openRenderer } from './app.ts';
import { LIT_FOCUS, litScene } from './scenes.ts';

self.onmessage = async ({ data: host }) => {
  const renderer = await openRenderer(host, { canvas: new OffscreenCanvas(1, 1) });
  const app = new App(host, renderer, {
    width: 160,
    height: 90,
    view: litScene(),
    settings: { depthOfField: LIT_FOCUS },
  });
  self.postMessage((await app.frame()).data);
};
