// Runs a frame on WebGPURenderer with its draws turned into compiles. Whatever is wrapped here is restored.
import type { Camera, Object3D, WebGPURenderer } from 'three/webgpu';
import { intercept } from '../intercept.js';

type Method = (...parts: unknown[]) => unknown;

interface Internals {
  backend: Record<string, Method>;
  _pipelines: Record<'updateForRender' | 'getForRender', Method>;
  _nodes: { nodeFrame: { frameId: number } };
}

/** three compiles only what the camera sees now. */
function compileAll(renderer: WebGPURenderer, scene: Object3D, camera: Camera): Promise<unknown> {
  const culled: Object3D[] = [];
  scene.traverse((object) => object.frustumCulled && culled.push(object));
  for (const object of culled) object.frustumCulled = false;
  try {
    return renderer.compileAsync(scene, camera);
  } finally {
    for (const object of culled) object.frustumCulled = true;
  }
}

/** What is compiling is added to `pending`. */
export function compileNodeFrame(
  renderer: WebGPURenderer,
  drawFrame: () => void,
  drawsScenes: boolean,
  pending: Promise<unknown>[],
): void {
  const { backend, _pipelines: pipelines, _nodes: nodes } = renderer as unknown as Internals;
  // A full-screen draw depends on state that `compileAsync` does not keep. So it runs as usual, but encodes no pass.
  let isMuted = false;
  let isInScene = false;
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
    intercept(renderer, 'render', (render) => (object, camera) => {
      const isQuad = 'isQuadMesh' in object;
      if (!isInScene && !isQuad && !(drawsScenes && renderer.getRenderTarget()))
        return void pending.push(compileAll(renderer, object, camera));
      const before = [isMuted, isInScene];
      isInScene ||= !isQuad;
      isMuted = !isInScene;
      try {
        render.call(renderer, object, camera);
      } finally {
        [isMuted, isInScene] = before;
      }
    }),
  ];
  // Nodes run once in an animation frame. This frame is one of its own, and must not use up the app's.
  nodes.nodeFrame.frameId++;
  try {
    drawFrame();
  } finally {
    nodes.nodeFrame.frameId++;
    for (const each of undo) each();
  }
}
