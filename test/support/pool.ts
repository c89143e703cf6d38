// Most of a test's time goes on compiling shaders, so tests share renderers and keep what those have compiled.
import * as THREE from 'three';
import { onTestFinished } from 'vitest';
import { NODE_HOSTS, openRenderer } from './app.ts';

/** A browser allows 16 WebGL contexts. */
const MOST_IDLE = 10;
const idle = [];

export async function closeRenderer(renderer) {
  await renderer.dispose();
  renderer.forceContextLoss?.();
  if (renderer.backend?.gl) renderer.backend.gl.getExtension('WEBGL_lose_context')?.loseContext();
}

/** three frees a program when its count of users falls to 0. */
function keepPrograms({ info, _pipelines: pipelines }) {
  const kept = pipelines
    ? [pipelines.caches, pipelines.programs.vertex, pipelines.programs.fragment].flatMap((map) => [...map.values()])
    : info.programs;
  for (const program of kept) program.usedTimes++;
}

function remember(renderer) {
  const [color, alpha] = [renderer.getClearColor(new THREE.Color()).clone(), renderer.getClearAlpha()];
  const { toneMapping, toneMappingExposure, outputColorSpace, autoClear, autoClearColor } = renderer;
  return () => {
    Object.assign(renderer, { toneMapping, toneMappingExposure, outputColorSpace, autoClear, autoClearColor });
    renderer.shadowMap.enabled = false;
    renderer.setRenderTarget(null);
    renderer.setScissorTest(false);
    renderer.setPixelRatio(1);
    renderer.setClearColor(color, alpha);
  };
}

const restorers = new WeakMap();

/** Gives a borrowed renderer the state that it was lent in. */
export const restoreRenderer = (renderer) => restorers.get(renderer)();

/** Lends a renderer until the test ends. `cleanUp` then disposes what the test made on it. */
export async function borrowRenderer(host, parameters, cleanUp) {
  const key = JSON.stringify([NODE_HOSTS.includes(host) && host, parameters]);
  const at = idle.findLastIndex((entry) => entry.key === key);
  const entry = at < 0 ? { key, renderer: await openRenderer(host, parameters) } : idle.splice(at, 1)[0];
  if (!restorers.has(entry.renderer)) restorers.set(entry.renderer, remember(entry.renderer));
  onTestFinished(async () => {
    keepPrograms(entry.renderer);
    cleanUp();
    restoreRenderer(entry.renderer);
    if (idle.push(entry) > MOST_IDLE) await closeRenderer(idle.shift().renderer);
  });
  return entry.renderer;
}
