// A composer gives a pass the colour and no more. This watches the renderer to learn the rest: which scene was
// drawn, where, over what, and what was laid on top.
import { Vector4 } from 'three';
import type { Camera, Mesh, Object3D, Scene, WebGLRenderer, WebGLRenderTarget } from 'three';
import { AdditiveLight } from '../../src/gpu/materials.js';
import { DepthKeeper } from '../../src/gpu/webgl/depth-keeper.js';
import {
  afterSceneIsDrawn,
  listenForScenes,
  mendFirstClear,
  RendererTap,
  type RenderObserver,
} from '../../src/gpu/webgl/internals.js';
import { OtherToneMappers } from './other-tone-mappers.js';
import { Clear, Sighting } from './sighting.js';

/** With more new frames than this and no run of the pass, it is disabled or removed. */
const MOST_UNUSED_FRAMES = 2;

const viewport = /* @__PURE__ */ new Vector4();

/** pmndrs keeps each full-screen triangle in a scene of its own. */
function isScreenQuad({ children }: Object3D): boolean {
  const quad = children[0] as Partial<Mesh> | undefined;
  return children.length === 1 && !quad?.frustumCulled && (quad?.geometry?.attributes.position?.count ?? 9) <= 4;
}

export class SceneWatcher implements RenderObserver {
  readonly seen = new Sighting();
  readonly keeper = new DepthKeeper();
  readonly otherToneMappers = new OtherToneMappers();
  renderer?: WebGLRenderer;
  tap?: RendererTap;
  /** The composer's buffers. Empty until the pass has run. */
  readonly buffers: WebGLRenderTarget[] = [];
  /** Where `setEffects` sends what the app draws to the canvas. */
  effectsBuffer: WebGLRenderTarget | null = null;
  keepsDepth = true;
  unusedFrames = 0;

  private readonly lastClear = new Clear();
  private readonly additive = new AdditiveLight();
  /** How deep the calls of `render` are nested inside the scene's, which counts as 1. */
  private nesting = 0;
  private readonly stopListening = listenForScenes(this);

  constructor(private readonly wantedCamera: () => Camera | null) {}

  get idle(): boolean {
    return this.unusedFrames > MOST_UNUSED_FRAMES;
  }

  connect(renderer: WebGLRenderer): void {
    if (renderer === this.renderer) return;
    this.disconnect();
    this.renderer = renderer;
    this.tap = RendererTap.join(renderer, this);
    mendFirstClear(renderer);
  }

  disconnect(): void {
    this.stopListening();
    this.tap?.leave(this);
    this.keeper.dispose();
    this.endScene();
    this.seen.forget();
    this.renderer = this.tap = undefined;
    this.effectsBuffer = this.seen.clear.target = null;
    this.buffers.length = this.unusedFrames = 0;
  }

  sceneDrawn(renderer: WebGLRenderer, scene: Scene, camera: Camera): boolean {
    const wanted = this.wantedCamera();
    if (!renderer.getRenderTarget() || (wanted && wanted !== camera && !renderer.xr.isPresenting)) return false;
    if (mendFirstClear(renderer)) renderer.clearColor();
    this.connect(renderer);
    this.beforeClear(true, true);
    this.beforeRender(scene, camera);
    // This call of `render` began before the tap was there.
    afterSceneIsDrawn(scene, () => this.endScene());
    return true;
  }

  beforeClear(color: boolean, depth: boolean): void {
    const { seen, lastClear } = this;
    const renderer = this.renderer as WebGLRenderer;
    const tap = this.tap as RendererTap;
    const target = renderer.getRenderTarget();
    if (!target || tap.colorLocked) return;
    if (color) {
      lastClear.target = target;
      lastClear.alpha = renderer.getClearAlpha();
      lastClear.value.copy(tap.clearValue);
      renderer.getClearColor(lastClear.color);
    }
    if (target !== seen.target) return;
    if (this.nesting > 0) {
      if (color && !seen.overlays.length) seen.clear.copy(lastClear);
      return;
    }
    if (depth) this.saveDepth();
    seen.colorCleared ||= color;
    seen.depthCleared ||= depth;
  }

  beforeRender(object: Object3D, camera: Camera): void {
    const { seen, buffers } = this;
    const renderer = this.renderer as WebGLRenderer;
    // A mirror draws inside the scene's own draw.
    if (this.nesting > 0) return void this.nesting++;
    this.otherToneMappers.see(object, buffers);
    const current = renderer.getRenderTarget();
    const redirected = !!this.effectsBuffer && (!current || 'isXRRenderTarget' in current);
    const target = redirected ? this.effectsBuffer : current;
    if (!target || target.texture.name.startsWith('hdr.')) return;

    const wanted = this.wantedCamera();
    const isOurs = buffers.includes(target) || redirected;
    const { isScene, overrideMaterial } = object as Partial<Scene>;
    const isPicture = camera === wanted || (!!isScene && !isScreenQuad(object));
    if (!isPicture || this.tap?.colorLocked || (overrideMaterial && (seen.target || !isOurs))) {
      if (target === seen.target) this.saveDepth();
      return;
    }

    if (redirected) viewport.copy(target.viewport).round();
    else renderer.getCurrentViewport(viewport).round();
    if (target === seen.target) this.seeAgain(target, object, camera, redirected);
    else if (this.isBetter(target, camera === wanted || !wanted)) this.start(target, object, camera, false);
    else return;

    this.nesting = 1;
    if (!this.idle && !(seen.scene as Scene).background && renderer.getClearAlpha() < 1) this.additive.begin(object);
  }

  afterRender(): void {
    if (this.nesting > 0 && --this.nesting === 0) this.endScene();
  }

  endScene(): void {
    this.nesting = 0;
    this.additive.end();
  }

  /** A draw to the composer's own buffer wins over one to a pass's private target, and a larger one over a smaller. */
  private isBetter(target: WebGLRenderTarget, hasOurCamera: boolean): boolean {
    const { buffers, seen } = this;
    if (buffers.includes(target) || target === this.effectsBuffer)
      return !seen.target || hasOurCamera || !this.inBuffer;
    if (!hasOurCamera && (seen.target || buffers.length)) return false;
    if (!seen.target) return true;
    if (buffers.length) return !this.inBuffer && target.width > seen.target.width;
    return seen.savedDepth === undefined && target.width >= seen.target.width;
  }

  private get inBuffer(): boolean {
    return this.buffers.includes(this.seen.target as WebGLRenderTarget);
  }

  /** Another scene on the same target: a new view, a new frame, the main scene after a sky, an overlay, or more of the same. */
  private seeAgain(target: WebGLRenderTarget, scene: Object3D, camera: Camera, redirected: boolean): void {
    const { seen } = this;
    const { autoClear, autoClearColor, autoClearDepth } = this.renderer as WebGLRenderer;
    const paints = seen.colorCleared || redirected || (autoClear && autoClearColor) || !!(scene as Scene).background;
    if (!seen.hasView(viewport)) seen.addView(camera, viewport);
    else if (paints) this.start(target, scene, camera, false);
    else if (camera === this.wantedCamera() && camera !== seen.camera) this.start(target, scene, camera, true);
    else if (seen.depthCleared || (autoClear && autoClearDepth) || camera !== seen.camera) {
      this.saveDepth();
      seen.overlays.push({ scene, camera });
    } else seen.savedDepth = undefined;
  }

  private start(target: WebGLRenderTarget, scene: Object3D, camera: Camera, hasUnderlay: boolean): void {
    const { seen, lastClear } = this;
    if (this.buffers.includes(target) && seen.scene === scene) this.unusedFrames++;
    if (this.idle) this.keeper.dropCopy();
    seen.start(target, scene, camera, hasUnderlay);
    seen.addView(camera, viewport);
    if (lastClear.target === target) seen.clear.copy(lastClear);
  }

  private saveDepth(): void {
    const { seen } = this;
    if (seen.savedDepth !== undefined || !this.keepsDepth || this.idle || (this.buffers.length && !this.inBuffer))
      return;
    seen.savedDepth = this.keeper.save(this.renderer as WebGLRenderer, seen.target as WebGLRenderTarget);
  }
}
