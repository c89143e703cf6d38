import { Vector4 } from 'three';
import type { Camera, Object3D, RenderTarget, Texture } from 'three';
import { Clear } from '../src/gpu/scene-tap.js';
import type { Frame } from './frame.js';

/** Sorts an app's draws to one target, over one frame, into the main scene, its views, and what lies on top. */
export class SceneDraws {
  /** Where they went. Null if there were none. */
  target: RenderTarget | null = null;
  /** Of the main scene. These two stay from the last frame that showed them. */
  scene: Object3D | null = null;
  camera: Camera | null = null;
  /** The scene that painted the background, if the main one was drawn over another. */
  sky: Object3D | null = null;
  /** The clear that it was drawn over. */
  readonly clear = new Clear();
  /** What has happened to the target since the last draw. */
  colorCleared = false;
  depthCleared = false;
  /** A copy of the main scene's depth, made when something was about to draw over it. Null if that failed. */
  savedDepth: Texture | null | undefined;
  readonly views: { camera: Camera; viewport: Vector4 }[] = [];
  viewCount = 0;
  readonly overlays: Frame['overlays'] = [];
  /** Whether the scene is the one that the pass was made for, and not a sky that was drawn before it. */
  hasMain = false;

  /**
   * What a draw to the same target is: another view, a fresh start, the main scene after a sky, an overlay with a depth
   * of its own, or more of the same picture.
   */
  classify(
    camera: Camera,
    viewport: Vector4,
    isMain: boolean,
    clearsColor: boolean,
    clearsDepth: boolean,
  ): 'view' | 'start' | 'overlay' | 'more' {
    let isKnown = false;
    for (let i = 0; i < this.viewCount; i++) isKnown ||= this.views[i].viewport.equals(viewport);
    if (!isKnown) return this.viewCount ? 'view' : 'start';
    const paints = clearsColor || this.colorCleared;
    if (paints || (isMain && !this.hasMain)) {
      this.sky = paints ? null : this.scene;
      return 'start';
    }
    return clearsDepth || this.depthCleared || camera !== this.camera ? 'overlay' : 'more';
  }

  start(target: RenderTarget, scene: Object3D, camera: Camera, viewport: Vector4, isMain: boolean): void {
    const sky = target === this.target ? this.sky : null;
    this.forget();
    this.sky = sky;
    this.target = target;
    this.scene = scene;
    this.camera = camera;
    this.hasMain = isMain;
    this.addView(camera, viewport);
  }

  addView(camera: Camera, viewport: Vector4): void {
    const view = (this.views[this.viewCount++] ??= { camera, viewport: new Vector4() });
    view.camera = camera;
    view.viewport.copy(viewport);
    this.colorCleared = this.depthCleared = false;
    this.savedDepth = undefined;
  }

  /** Tells the frame of the overlays and, with `hasViews`, of the views, whose viewports may count from the top. */
  describe(frame: Frame, hasViews: boolean, fromTop = false): void {
    frame.overlays.length = 0;
    for (const overlay of this.overlays) frame.overlays.push(overlay);
    if (!hasViews) return frame.addViews(frame.camera, fromTop);
    for (let i = 0; i < this.viewCount; i++) {
      const { x, y, z, w } = this.views[i].viewport;
      frame.addView(this.views[i].camera, x, fromTop ? frame.height - y - w : y, z, w);
    }
  }

  forget(): void {
    this.target = this.sky = null;
    this.savedDepth = undefined;
    this.hasMain = false;
    this.viewCount = this.overlays.length = 0;
  }
}
