// Controls with damping never quite stop. Once what is left of their motion cannot be seen, the camera is drawn from
// the pose that it had then.
import { Matrix4, Vector3, type Camera, type PerspectiveCamera } from 'three';
import { Replacements } from '../../src/gpu/replacements.js';

/** In pixels: the step under which a slowing camera is held, and how far it may then drift. Damping of 0.05 leaves 20 steps. */
const UNSEEN_STEP = 0.02;
const MOST_DRIFT = 0.5;
/** A step that is this share of the last one, or less, is slowing. */
const SLOWING = 0.995;

const change = /* @__PURE__ */ new Matrix4();
const before = /* @__PURE__ */ new Vector3();
const after = /* @__PURE__ */ new Vector3();

export class SteadyCamera {
  /** Whether this frame is drawn from the same pose as the last. */
  isAtRest = false;
  /** Whether it may be about to be held, which takes the distance of the nearest thing in view. */
  isSlowing = false;
  private readonly drawn = new Matrix4();
  private readonly drawnView = new Matrix4();
  private readonly replaced = new Replacements();
  private readonly last = new Matrix4();
  private readonly projection = new Matrix4();
  private camera!: Camera;
  private lastStep = 0;

  /** Call it once a frame. `nearest` is 0 where it is not known. */
  follow(camera: Camera, rows: number, nearest: number): void {
    const { drawn, last, projection } = this;
    const { matrixWorld, projectionMatrix } = (this.camera = camera);
    if (camera.matrixWorldAutoUpdate) camera.updateWorldMatrix(true, false);
    const leastStep = this.pixelsFrom(last, rows, Infinity);
    const isUnseen = nearest > 0 && this.pixelsFrom(last, rows, nearest) < UNSEEN_STEP;
    const isSameLens = projection.equals(projectionMatrix);
    this.isSlowing = isSameLens && leastStep > 0 && leastStep < Math.min(SLOWING * this.lastStep, 2 * UNSEEN_STEP);
    this.isAtRest =
      isSameLens &&
      (drawn.equals(matrixWorld) ||
        (isUnseen && (this.isAtRest || this.isSlowing) && this.pixelsFrom(drawn, rows, nearest) < MOST_DRIFT));
    this.lastStep = leastStep;
    last.copy(matrixWorld);
    projection.copy(projectionMatrix);
    if (this.isAtRest) return;
    drawn.copy(matrixWorld);
    this.drawnView.copy(camera.matrixWorldInverse);
  }

  /** Gives the camera the pose that it is held at, until `release`. */
  hold(): void {
    const { replaced, drawn, camera } = this;
    if (!this.isAtRest || drawn.equals(camera.matrixWorld)) return;
    replaced.replace(camera, 'matrixWorldAutoUpdate', false);
    replaced.replace(camera, 'matrixWorld', drawn);
    replaced.replace(camera, 'matrixWorldInverse', this.drawnView);
  }

  release(): void {
    this.replaced.restore();
  }

  /** How far the picture has moved since that pose, at most, for things from this distance to the far plane. */
  private pixelsFrom(pose: Matrix4, rows: number, nearest: number): number {
    const { matrixWorld, projectionMatrix, far = 1e9 } = this.camera as PerspectiveCamera;
    if (pose.equals(matrixWorld)) return 0;
    change.copy(pose).invert().multiply(matrixWorld).premultiply(projectionMatrix);
    const { 5: focal, 11: spreads } = projectionMatrix.elements;
    let most = 0;
    // The top and the bottom of the picture, near and far.
    for (let i = 0; i < 4; i++) {
      const away = i & 1 ? far : Math.min(nearest, far);
      before.set(0, ((i & 2) - 1) * ((spreads ? away : 1) / focal), -away);
      after.copy(before).applyMatrix4(change).sub(before.applyMatrix4(projectionMatrix));
      most = Math.max(most, Math.hypot(after.x, after.y));
    }
    return 0.5 * rows * most;
  }
}
