import type { Camera, Object3D } from 'three';
import { DrawHooks, type ClearCall, type DrawHook, type Render } from '../../src/gpu/draw-hooks.js';
import { intercept } from '../../src/gpu/intercept.js';
import { unproxied } from '../../src/settings/unproxied.js';
import type { SceneBuffer } from './scene-buffer.js';

/** While the app's `renderScene` runs, sends what it would draw to the screen, or copy from it, to the buffer. */
export class DrawCatcher implements DrawHook {
  private isRunning = false;
  private undo: (() => void)[] = [];

  constructor(readonly buffer: SceneBuffer) {}

  private get catches(): boolean {
    return this.isRunning && this.buffer.isAimedAtOutput;
  }

  run(renderScene: () => void): void {
    const { renderer } = this.buffer;
    const target = renderer.getRenderTarget();
    if (!this.undo.length) this.wrap();
    this.isRunning = true;
    try {
      renderScene();
    } finally {
      this.isRunning = false;
      renderer.setRenderTarget(target);
    }
  }

  render(scene: Object3D, camera: Camera, next: Render): void {
    if (this.catches) this.buffer.draw(unproxied(scene), unproxied(camera));
    else next(scene, camera);
  }

  clear(color: boolean, depth: boolean, stencil: boolean, next: ClearCall): void {
    if (this.catches) this.buffer.clear(color, depth, stencil);
    else next(color, depth, stencil);
  }

  dispose(): void {
    for (const undo of this.undo.splice(0)) undo();
  }

  private wrap(): void {
    const { buffer } = this;
    const { renderer } = buffer;
    this.undo = [
      DrawHooks.of(renderer).add(this, 'redirects'),
      intercept(renderer, 'copyFramebufferToTexture', (copy) => (...parts) => {
        if (this.catches) buffer.read(() => copy.apply(renderer, parts));
        else copy.apply(renderer, parts);
      }),
    ];
  }
}
