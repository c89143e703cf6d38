import { useState } from 'react';
import type { Object3D } from 'three';
import type { HdrOptions } from '../../passes/chain/settings.js';

/** Is given the function that draws a frame of the scene as it is now, even once `Suspense` has hidden it. */
type Compile = (asNow: (drawFrame: () => void) => void, settings?: HdrOptions) => Promise<void>;

function rememberVisible(scene: Object3D): (drawFrame: () => void) => void {
  const shown = new Set<Object3D>();
  scene.traverseVisible((object) => shown.add(object));
  return (drawFrame) => {
    const flipped: Object3D[] = [];
    scene.traverse((object) => object.visible !== shown.has(object) && flipped.push(object));
    const flip = (): void => flipped.forEach((object) => (object.visible = !object.visible));
    flip();
    try {
      drawFrame();
    } finally {
      flip();
    }
  };
}

/**
 * Suspends the component while its shaders compile. That can start only once the scene is mounted, so this returns a
 * function to call before each frame, which says whether the frame has to wait.
 */
export function usePrecompile(
  wanted: boolean | HdrOptions | undefined,
): (scene: Object3D, compile: Compile) => boolean {
  const [state] = useState<{ compiling?: Promise<void> | null }>({});
  const [, suspend] = useState(false);
  if (state.compiling) throw state.compiling;
  return (scene, compile) => {
    if (wanted && state.compiling === undefined) {
      state.compiling = compile(rememberVisible(scene), wanted === true ? undefined : wanted)
        .catch(console.error)
        .then(() => void (state.compiling = null));
      suspend(true);
    }
    return !!state.compiling;
  };
}
