import type { Camera, Object3D } from 'three';
import type { SceneBuffer } from '../pipeline/scene-buffer.js';

/**
 * Gathers the draws that an app makes to the canvas in one frame. Nothing says which is the last. So the picture is
 * presented as soon as there have been as many as in the frame before, and again at the end if more have come.
 * Outside React Three Fiber's loop, as for a screenshot, each draw is presented at once.
 */
export class CanvasFrame {
  /** Whether the picture is finished, so that what else is drawn in this frame goes straight to the canvas. */
  isOver = false;
  private isOpen = false;
  private isPending = false;
  private draws = 0;
  /** Undefined until a frame of the loop has shown how many it has. */
  private expected?: number;
  private isInLoop = false;

  constructor(
    private readonly buffer: SceneBuffer,
    private readonly main: Object3D,
    private readonly present: () => void,
  ) {}

  draw(scene: Object3D, camera: Camera): void {
    if (!this.open(camera)) return;
    this.buffer.draw(scene, camera);
    this.isPending = true;
    if (++this.draws >= (this.expected ?? 1) || !this.isInLoop) this.flush();
  }

  /** Returns false if the clear is the canvas's own. */
  clear(camera: Camera, color: boolean, depth: boolean, stencil: boolean): boolean {
    const { renderer, draws, followsRenderer } = this.buffer;
    // A HUD on a WebGL canvas keeps three's look. With any tone mapper but the renderer's, it can only by staying out.
    if (this.isOpen && draws.hasMain && !color && 'isWebGLRenderer' in renderer && !followsRenderer) {
      this.end();
      this.isOver = true;
    }
    if (this.isOver || !this.open(camera)) return false;
    this.buffer.clear(color, depth, stencil);
    // An app that draws only in scissored views clears the rest of the canvas with this.
    return this.draws > 0;
  }

  /** Presents what is gathered, before something else is drawn to the canvas. */
  end(): void {
    this.flush();
    if (this.draws && this.isInLoop) this.expected = this.draws;
    this.isOpen = false;
    this.draws = 0;
  }

  /** Starts a frame of the loop, which ends with this task. */
  beginLoop(): void {
    this.restart();
    this.isInLoop = true;
    queueMicrotask(this.restart);
  }

  cancel(): void {
    this.isPending = false;
  }

  private readonly restart = (): void => {
    this.end();
    this.isOver = this.isInLoop = false;
  };

  private open(camera: Camera): boolean {
    if (this.isOpen) return true;
    queueMicrotask(this.restart);
    return (this.isOpen = this.buffer.begin(this.main, camera, true, !this.isInLoop || this.expected !== 1));
  }

  private flush(): void {
    if (!this.isPending) return;
    this.isPending = false;
    this.present();
  }
}
