import { Vector4 } from 'three';
import type { Camera, Mesh, Object3D, RenderTarget, Scene, Texture, WebGLRenderer } from 'three';
import { Clear } from '../src/gpu/scene-patch.js';
import type { Frame } from './frame.js';

type Clearing = Pick<WebGLRenderer, 'autoClear' | 'autoClearColor' | 'autoClearDepth'>;

/** A fresh start or the main scene after a sky, another view, an overlay with a depth of its own, or more of the same. */
type DrawRole = 'start' | 'view' | 'overlay' | 'more';

/** Whether a draw of this scene leaves nothing of the picture before it. */
export const paintsOver = ({ autoClear, autoClearColor }: Clearing, scene: Object3D): boolean =>
  (autoClear && autoClearColor) || !!(scene as Scene).background;

/** A full-screen quad or triangle shows a picture that something else has drawn. */
export const isQuad = (object: Object3D): boolean =>
  ((object as Partial<Mesh>).geometry?.attributes.position?.count ?? Infinity) <= 4;

/** pmndrs keeps each of its own in a scene. */
export const isSceneOfQuad = ({ children }: Object3D): boolean =>
  children.length === 1 && !children[0].frustumCulled && isQuad(children[0]);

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
  private colorCleared = false;
  private depthCleared = false;
  /** A copy of the main scene's depth, made when something was about to draw over it. Null if that failed. */
  savedDepth: Texture | null | undefined;
  readonly views: { camera: Camera; viewport: Vector4 }[] = [];
  viewCount = 0;
  readonly overlays: Frame['overlays'] = [];
  /** Whether the scene is the one that the pass was made for, and not a sky that was drawn before it. */
  hasMain = false;

  /** Sorts a draw that the renderer is about to make. One to another target than the last starts afresh. */
  add(
    renderer: Clearing,
    target: RenderTarget,
    scene: Object3D,
    camera: Camera,
    viewport: Vector4,
    isMain: boolean,
  ): DrawRole {
    const role = target === this.target ? this.roleOf(renderer, scene, camera, viewport, isMain) : 'start';
    if (role === 'start') {
      const sky = target === this.target && !this.colorCleared && !paintsOver(renderer, scene) ? this.scene : null;
      this.forget();
      this.sky = sky;
      this.target = target;
      this.scene = scene;
      this.camera = camera;
      this.hasMain = isMain;
    }
    if (role === 'start' || role === 'view') this.addView(camera, viewport);
    else if (role === 'overlay') this.overlays.push({ scene, camera });
    return role;
  }

  noteClear(color: boolean, depth: boolean): void {
    this.colorCleared ||= color;
    this.depthCleared ||= depth;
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

  private roleOf(renderer: Clearing, scene: Object3D, camera: Camera, viewport: Vector4, isMain: boolean): DrawRole {
    let isKnown = false;
    for (let i = 0; i < this.viewCount; i++) isKnown ||= this.views[i].viewport.equals(viewport);
    if (!isKnown) return 'view';
    if (this.colorCleared || paintsOver(renderer, scene) || (isMain && !this.hasMain)) return 'start';
    const clearsDepth = this.depthCleared || (renderer.autoClear && renderer.autoClearDepth);
    return clearsDepth || camera !== this.camera ? 'overlay' : 'more';
  }

  private addView(camera: Camera, viewport: Vector4): void {
    const view = (this.views[this.viewCount++] ??= { camera, viewport: new Vector4() });
    view.camera = camera;
    view.viewport.copy(viewport);
    this.colorCleared = this.depthCleared = false;
    this.savedDepth = undefined;
  }
}
