import type { Camera, Object3D, WebGLRenderer } from 'three';

type Observer = (scene: Object3D, camera: Camera) => void;

const observed = new WeakMap<WebGLRenderer, Set<Observer>>();

/** Calls `observer` ahead of each `renderer.render`, for which three has no event. Returns the function that stops it. */
export function observeRenders(renderer: WebGLRenderer, observer: Observer): () => void {
  const observers = observed.get(renderer) ?? new Set();
  if (!observed.has(renderer)) {
    // The wrapper stays, as other code may since have wrapped it in turn.
    const { render } = renderer;
    renderer.render = (scene, camera) => {
      for (const notify of observers) notify(scene, camera);
      render.call(renderer, scene, camera);
    };
    observed.set(renderer, observers);
  }
  observers.add(observer);
  return () => void observers.delete(observer);
}
