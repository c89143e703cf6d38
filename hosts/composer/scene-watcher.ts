// A composer gives a pass the colour and no more. This watches the renderer to learn the rest: which scene was
// drawn, where, over what, and what was laid on top. It also has the scene leave its coverage in alpha.
import { Vector4 } from 'three';
import type { Camera, Object3D, RenderTarget, Scene, WebGLRenderer, WebGLRenderTarget } from 'three';
import { isSceneOfQuad, SceneDraws } from '../../passes/scene-draws.js';
import { ALPHA_STEP, FAINT_ALPHA_STEP } from '../../src/gpu/scene-patch.js';
import { DepthKeeper } from '../../src/gpu/webgl/depth-keeper.js';
import { afterSceneIsDrawn, listenForScenes, makeOpaque, mendFirstClear } from '../../src/gpu/webgl/internals.js';
import { WebGlPatch, type RenderObserver } from '../../src/gpu/webgl/webgl-patch.js';
import { OtherToneMappers } from './other-tone-mappers.js';

/** With more new frames than this and no run of the pass, it is disabled or removed. */
const MOST_UNUSED_FRAMES = 2;

const viewport = /* @__PURE__ */ new Vector4();

export interface WatchedPass {
  camera: Camera | null;
  enabled: boolean;
}

export class SceneWatcher implements RenderObserver {
  readonly draws = new SceneDraws();
  readonly keeper = new DepthKeeper();
  readonly otherToneMappers = new OtherToneMappers();
  /** The public pass, whose camera users may assign. */
  pass: WatchedPass = { camera: null, enabled: true };
  renderer?: WebGLRenderer;
  patch?: WebGlPatch;
  /** The composer's buffers. Empty until the pass has run. */
  readonly buffers: WebGLRenderTarget[] = [];
  /** Where `setEffects` sends what the app draws to the canvas. */
  effectsBuffer: WebGLRenderTarget | null = null;
  keepsDepth = true;
  unusedFrames = 0;
  /** Whether another pass has drawn over the scene's picture in this frame, and whether none read it in the last. */
  isOverdrawn = false;
  wasNextInLine = false;

  /** How deep the calls of `render` are nested inside the scene's, which counts as 1. */
  private nesting = 0;
  private readonly stopListening = listenForScenes(this);

  get idle(): boolean {
    return this.unusedFrames > MOST_UNUSED_FRAMES;
  }

  connect(renderer: WebGLRenderer): void {
    if (renderer === this.renderer) return;
    this.disconnect();
    this.renderer = renderer;
    this.patch = WebGlPatch.join(renderer, this);
    mendFirstClear(renderer);
  }

  disconnect(): void {
    this.stopListening();
    this.endScene();
    this.patch?.leave(this);
    this.keeper.dispose();
    this.draws.forget();
    this.renderer = this.patch = undefined;
    this.effectsBuffer = this.draws.clear.target = null;
    this.buffers.length = this.unusedFrames = 0;
    this.wasNextInLine = false;
  }

  sceneDrawn(renderer: WebGLRenderer, scene: Scene, camera: Camera): boolean {
    const wanted = this.pass.camera;
    if (!renderer.getRenderTarget() || (wanted && wanted !== camera && !renderer.xr.isPresenting)) return false;
    if (mendFirstClear(renderer)) renderer.clearColor();
    this.connect(renderer);
    // The pass that draws the scene has cleared already, and this call of `render` began before the patch was there.
    this.patch?.noteClear(0);
    this.beforeRender(scene, camera);
    afterSceneIsDrawn(scene, () => this.endScene());
    return true;
  }

  beforeClear(color: boolean, depth: boolean): number {
    const { draws } = this;
    const patch = this.patch as WebGlPatch;
    const target = (this.renderer as WebGLRenderer).getRenderTarget();
    if (!target || patch.colorLocked) return 0;
    if (target === draws.target && !this.nesting) {
      if (depth) this.saveDepth();
      draws.noteClear(color, depth);
    }
    // The scene's own clear comes inside its draw, or just before it.
    const isScenes = this.nesting ? target === patch.covered : !patch.openRenders && !this.inBuffer;
    if (!isScenes || !this.isBuffer(target) || !this.pass.enabled || this.idle) return 0;
    return this.wasNextInLine ? ALPHA_STEP : FAINT_ALPHA_STEP;
  }

  afterColorClear(): void {
    const { draws } = this;
    const { lastClear } = this.patch as WebGlPatch;
    if (this.nesting && lastClear.target === draws.target && draws.viewCount === 1 && !draws.overlays.length)
      draws.clear.copy(lastClear);
  }

  beforeRender(object: Object3D, camera: Camera): void {
    const { draws, buffers } = this;
    const renderer = this.renderer as WebGLRenderer;
    const patch = this.patch as WebGlPatch;
    // A mirror draws inside the scene's own draw.
    if (this.nesting > 0) return void this.nesting++;
    this.otherToneMappers.see(object, buffers);
    const current = renderer.getRenderTarget();
    const redirected = !!this.effectsBuffer && (!current || 'isXRRenderTarget' in current);
    const target = redirected ? this.effectsBuffer : current;
    const wanted = this.pass.camera;
    const { isScene, overrideMaterial } = object as Partial<Scene>;
    const isPicture = camera === wanted || (!!isScene && !isSceneOfQuad(object));
    if (!isPicture || patch.colorLocked || (overrideMaterial && (draws.target || !this.isBuffer(target))))
      return this.beforeOtherPass(target);
    // Until the pass has run, it cannot know that `setEffects` sends this draw to a buffer.
    if (!target && !buffers.length && camera === wanted) {
      draws.forget();
      draws.scene = object;
    }
    if (!target || target.texture.name.startsWith('hdr.')) return;

    if (redirected) viewport.copy(target.viewport).round();
    else renderer.getCurrentViewport(viewport).round();
    const isMain = camera === wanted;
    if (target !== draws.target && !this.isBetter(target, object, isMain || !wanted)) return;
    const isRepeat = draws.scene === object;
    // With setEffects, each draw to the canvas is a frame of its own.
    if (redirected) draws.noteClear(true, false);
    const role = draws.add(renderer, target, object, camera, viewport, isMain);
    if (role === 'start') this.start(target, isRepeat);
    else if (role === 'more') draws.savedDepth = undefined;
    else if (role === 'overlay') this.saveDepth();

    this.nesting = 1;
    // The app's own targets are left alone.
    if (this.idle || !this.pass.enabled || !this.isBuffer(target)) return;
    patch.covered = target;
    patch.alphaStep = 0;
    patch.isLaterView = draws.viewCount > 1;
    patch.coveredClear.copy(draws.clear);
  }

  afterRender(): void {
    if (this.nesting > 0 && --this.nesting === 0) this.endScene();
  }

  endScene(): void {
    this.nesting = 0;
    if (this.patch?.covered === this.draws.target) this.patch.covered = null;
  }

  /** Before a pass has run, it knows its composer's buffers by the names that both composers give them. */
  private isBuffer(target: RenderTarget | null): boolean {
    if (!this.buffers.length) return !!target?.texture.name.startsWith('EffectComposer');
    return this.buffers.includes(target as WebGLRenderTarget) || (!!target && target === this.effectsBuffer);
  }

  private get inBuffer(): boolean {
    return this.isBuffer(this.draws.target);
  }

  /** A draw to the composer's own buffer wins over one to a pass's private target, and a larger one over a smaller. */
  private isBetter(target: WebGLRenderTarget, scene: Object3D, hasOurCamera: boolean): boolean {
    const { target: known } = this.draws;
    if (this.isBuffer(target)) return hasOurCamera || !this.inBuffer;
    if (!hasOurCamera && (known || this.buffers.length)) return false;
    // Before the first run, a draw may be left from the app's set-up, so the later of two scenes wins.
    return (
      !known ||
      (!this.inBuffer &&
        (target.width > known.width || (!this.buffers.length && !this.isOverdrawn && scene !== this.draws.scene)))
    );
  }

  private start(target: WebGLRenderTarget, isRepeat: boolean): void {
    const { draws } = this;
    const { lastClear } = this.patch as WebGlPatch;
    if (this.buffers.includes(target) && isRepeat) this.unusedFrames++;
    if (this.idle) this.keeper.dropCopy();
    this.isOverdrawn = false;
    if (lastClear.target === target) draws.clear.copy(lastClear);
    else if (draws.clear.target !== target) draws.clear.target = null;
  }

  private beforeOtherPass(target: WebGLRenderTarget | null): void {
    const { draws } = this;
    const { clear } = draws;
    if (target === draws.target) {
      this.saveDepth();
      this.isOverdrawn = true;
    }
    // A pass has been added since the last frame, or ours has been taken out. It must not see the deep step in alpha.
    if (
      draws.target &&
      !this.patch?.isChainDrawing &&
      clear.target &&
      clear.alpha - clear.writtenAlpha > FAINT_ALPHA_STEP
    ) {
      makeOpaque(this.renderer as WebGLRenderer, draws.target as WebGLRenderTarget);
      clear.writtenAlpha = 1;
      this.wasNextInLine = false;
      this.isOverdrawn = true;
    }
  }

  private saveDepth(): void {
    const { draws } = this;
    if (
      !draws.target ||
      draws.savedDepth !== undefined ||
      !this.keepsDepth ||
      this.idle ||
      (this.buffers.length && !this.inBuffer)
    )
      return;
    draws.savedDepth = this.keeper.save(this.renderer as WebGLRenderer, draws.target as WebGLRenderTarget);
  }
}
