import type { Camera, Object3D } from 'three';
import type { ClearCall, DrawHook, Render } from '../../src/gpu/draw-hooks.js';
import type { SceneBuffer } from './scene-buffer.js';

/**
 * An app that has turned `autoClear` off may clear its canvas between the pipeline's frames. This notes what it has
 * cleared, so that the buffer can start as the canvas would have.
 */
export class OutsideClears implements DrawHook {
  color = false;
  depth = false;
  stencil = false;

  constructor(private readonly buffer: Pick<SceneBuffer, 'renderer' | 'isAimedAtOutput'>) {}

  render(object: Object3D, camera: Camera, next: Render): void {
    const { autoClear, autoClearColor, autoClearDepth, autoClearStencil } = this.buffer.renderer;
    if (autoClear) this.note(autoClearColor, autoClearDepth, autoClearStencil);
    next(object, camera);
  }

  clear(color: boolean, depth: boolean, stencil: boolean, next: ClearCall): void {
    this.note(color, depth, stencil);
    next(color, depth, stencil);
  }

  forget(): void {
    this.color = this.depth = this.stencil = false;
  }

  private note(color: boolean, depth: boolean, stencil: boolean): void {
    if (!this.buffer.isAimedAtOutput) return;
    this.color ||= color;
    this.depth ||= depth;
    this.stencil ||= stencil;
  }
}
