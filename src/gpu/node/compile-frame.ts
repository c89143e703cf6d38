// Runs a frame on WebGPURenderer with its draws turned into compiles. Whatever is wrapped here is restored.
import type { Camera, Object3D, WebGPURenderer } from 'three/webgpu';
import { DrawHooks, type DrawHook } from '../draw-hooks.js';
import type { CompileRound } from '../gpu.js';
import { intercept } from '../intercept.js';
import { isOwnTarget } from '../targets.js';
import { startNodeFrame } from './internals.js';
import { NodePatch } from './node-patch.js';

type Method = (...parts: unknown[]) => unknown;

interface Internals {
  backend: Record<string, Method>;
  _pipelines: Record<'updateForRender' | 'getForRender', Method>;
  _beginPreCompile: Method;
  _finishPreCompile: Method;
}

/** three's `compileAsync` keeps state on the renderer while it runs, so calls take turns, and none starts inside a frame. */
const queues = new WeakMap<WebGPURenderer, Promise<unknown>>();

/** Compiles a scene as a frame would draw it to the current target. That includes what the camera does not see now. */
function compileAll(renderer: WebGPURenderer, scene: Object3D, camera: Camera): Promise<unknown> {
  const patch = NodePatch.join(renderer);
  const replaced = patch.beginScene(scene);
  const culled: Object3D[] = [];
  scene.traverse((object) => object.frustumCulled && culled.push(object));
  for (const object of culled) object.frustumCulled = false;
  patch.covered = renderer.getRenderTarget();
  try {
    return renderer.compileAsync(scene, camera);
  } finally {
    for (const object of culled) object.frustumCulled = true;
    patch.covered = null;
    patch.endScene(replaced);
    patch.leave();
  }
}

function queueScene(renderer: WebGPURenderer, scene: Object3D, camera: Camera): Promise<unknown> {
  const target = renderer.getRenderTarget();
  const compile = async (): Promise<void> => {
    // The target is ours while three works on the scene, and the app's whenever three lets a frame through.
    let ownTarget = renderer.getRenderTarget();
    let isStarting = true;
    const steps = renderer as unknown as Internals;
    const undo = [
      intercept(steps, '_beginPreCompile', (begin) => (state) => {
        if (!isStarting) ownTarget = renderer.getRenderTarget();
        renderer.setRenderTarget(target);
        begin.call(renderer, state);
      }),
      intercept(steps, '_finishPreCompile', (finish) => () => {
        finish.call(renderer);
        renderer.setRenderTarget(ownTarget);
        isStarting = false;
      }),
    ];
    renderer.setRenderTarget(target);
    try {
      await compileAll(renderer, scene, camera);
    } finally {
      for (const each of undo) each();
    }
  };
  const done = (queues.get(renderer) ?? Promise.resolve()).then(compile, compile);
  queues.set(renderer, done);
  return done;
}

/** What is compiling is added to `pending`. */
export function compileNodeFrame(
  renderer: WebGPURenderer,
  drawFrame: () => void,
  round: CompileRound,
  pending: Promise<unknown>[],
): void {
  const { backend, _pipelines: pipelines } = renderer as unknown as Internals;
  // A full-screen draw depends on state that `compileAsync` does not keep. So it runs as usual, but encodes no pass.
  let isMuted = false;
  let isInScene = false;
  const queued = new Set<Object3D>();
  const hook: DrawHook = {
    render(object, camera, draw) {
      const isQuad = 'isQuadMesh' in object;
      if (!isInScene && !isQuad && !(round !== 'link' && renderer.getRenderTarget())) {
        // A second draw of a scene is for its depth, and an MRT would be gone by then. The second round compiles those.
        if (!queued.has(object) && !renderer.getMRT()) pending.push(queueScene(renderer, object, camera));
        return void queued.add(object);
      }
      const before = [isMuted, isInScene];
      isInScene ||= !isQuad;
      isMuted = !isInScene && !(round === 'fill' && isOwnTarget(renderer.getRenderTarget()));
      try {
        draw(object, camera);
      } finally {
        [isMuted, isInScene] = before;
      }
    },
  };
  const undo = [
    ...['beginRender', 'finishRender', 'draw'].map((name) =>
      intercept(
        backend,
        name,
        (method) =>
          (...parts) =>
            isMuted || method.apply(backend, parts),
      ),
    ),
    intercept(pipelines, 'updateForRender', () => (object) => pipelines.getForRender(object, isMuted ? pending : null)),
    DrawHooks.of(renderer).add(hook, 'replaces'),
  ];
  // This frame is one of its own, and must not use up the app's.
  startNodeFrame(renderer);
  try {
    drawFrame();
  } finally {
    startNodeFrame(renderer);
    for (const each of undo) each();
  }
}
