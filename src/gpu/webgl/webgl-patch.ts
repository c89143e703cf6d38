// Watches a WebGLRenderer's draws and clears. Whatever is wrapped here is restored.
import { Color } from 'three';
import type { Camera, Object3D, RenderTarget, WebGLRenderer } from 'three';
import { DrawHooks, type ClearCall, type DrawHook, type Render } from '../draw-hooks.js';
import { intercept } from '../intercept.js';
import { Clear, type ScenePatch } from '../scene-patch.js';
import { copyFromTarget } from './framebuffer-copy.js';
import { LIGHT_TEXTURE, MaterialDraws } from './material-draws.js';

export interface RenderObserver {
  beforeRender?(object: Object3D, camera: Camera): void;
  afterRender?(): void;
  /** It may return an alpha step for this clear. */
  beforeClear?(color: boolean, depth: boolean): number | void;
  afterColorClear?(): void;
}

const patches = new WeakMap<WebGLRenderer, WebGlPatch>();
const written = /* @__PURE__ */ new Float32Array(4);

/** All observers of a renderer share one patch, which leaves with the last. */
export class WebGlPatch implements ScenePatch, DrawHook {
  covered: RenderTarget | null = null;
  alphaStep = 0;
  isLaterView = false;
  keepsCanvasAlpha = false;
  /** Whether `covered` is a pipeline's own, whose light is premultiplied whatever the canvas is. */
  ownsCovered = false;
  readonly lastClear = new Clear();
  /** The last clear of `covered`. A mirror or glass clears a target of its own in between. */
  readonly coveredClear = new Clear();
  readonly materials: MaterialDraws;
  /** Whether one of our passes is drawing. */
  isChainDrawing = false;
  /** Whether a mask pass has locked the colour buffer. */
  colorLocked = false;
  /** Counts the calls of `render` that it has seen, and those that have not yet returned. */
  renders = 0;
  openRenders = 0;
  /** What a clear would write. three sets it for one target, and a composer may then clear another. */
  private readonly clearValue = new Color();
  private clearAlpha = 1;
  private isClearPremultiplied = true;
  private readonly clearLight = new Color();
  private readonly observers: RenderObserver[] = [];
  private undo: (() => void)[] = [];
  private state?: WebGLRenderer['state'];

  private constructor(private readonly renderer: WebGLRenderer) {
    this.materials = new MaterialDraws(renderer, this);
  }

  static join(renderer: WebGLRenderer, observer: RenderObserver): WebGlPatch {
    const patch = patches.get(renderer) ?? new WebGlPatch(renderer);
    patches.set(renderer, patch);
    if (patch.observers.push(observer) === 1) patch.wrap();
    return patch;
  }

  leave(observer: RenderObserver): void {
    const at = this.observers.indexOf(observer);
    if (at >= 0) this.observers.splice(at, 1);
    if (!this.observers.length) this.unwrap();
  }

  /** Wraps again if a restored context has new state, or if other code has put back a `render` from before ours. */
  repair(missedRender: boolean): void {
    if (missedRender) DrawHooks.of(this.renderer).wrap();
    if (this.state !== this.renderer.state) this.wrap();
  }

  render(object: Object3D, camera: Camera, next: Render): void {
    const { observers } = this;
    this.renders++;
    for (const observer of observers) observer.beforeRender?.(object, camera);
    this.openRenders++;
    try {
      next(object, camera);
    } finally {
      this.openRenders--;
      for (const observer of observers) observer.afterRender?.();
    }
  }

  clear(color: boolean, depth: boolean, stencil: boolean, next: ClearCall): void {
    const { renderer, observers } = this;
    const target = renderer.getRenderTarget();
    const isCovered = target === this.covered;
    let step = isCovered ? this.alphaStep : 0;
    for (const observer of observers) step = Math.max(step, observer.beforeClear?.(color, depth) ?? 0);
    if (!color || !target || this.colorLocked) return next(color, depth, stencil);

    const light = this.lightOfClear();
    const isPicture = isCovered && this.isLaterView && !light.equals(this.coveredClear.written);
    if (this.clearAlpha < 1 || isPicture) step = 0;
    const hasPicture = isCovered && !!this.materials.onNoLight;
    const writesLight = step > 0 || (isCovered && this.ownsCovered);
    next(hasPicture || !writesLight, depth, stencil);
    if (writesLight) {
      const gl = renderer.getContext() as WebGL2RenderingContext;
      light.toArray(written);
      written[3] = this.clearAlpha - step;
      gl.clearBufferfv(gl.COLOR, hasPicture ? LIGHT_TEXTURE : 0, written);
    }
    this.noteClear(step);
    for (const observer of observers) observer.afterColorClear?.();
  }

  /** Notes a clear of the current target with the present clear value. */
  noteClear(alphaStep: number): void {
    const { renderer, lastClear } = this;
    lastClear.target = renderer.getRenderTarget();
    renderer.getClearColor(lastClear.color);
    lastClear.written.copy(this.lightOfClear());
    lastClear.alpha = this.clearAlpha;
    lastClear.writtenAlpha = this.clearAlpha - alphaStep;
    if (lastClear.target === this.covered && !this.isLaterView) this.coveredClear.copy(lastClear);
  }

  /** What a clear of the current target leaves in its light. The colour is used again. */
  private lightOfClear(): Color {
    const { renderer, clearLight, clearValue } = this;
    const isOwn = this.ownsCovered && renderer.getRenderTarget() === this.covered;
    clearLight.copy(clearValue);
    if (isOwn && this.materials.onNoLight)
      clearLight.setRGB(clearValue.r, clearValue.g, clearValue.b, renderer.outputColorSpace);
    return clearLight.multiplyScalar(isOwn || this.isClearPremultiplied ? this.clearAlpha : 1);
  }

  private unwrap(): void {
    for (const undo of this.undo.splice(0)) undo();
  }

  private wrap(): void {
    const { renderer, clearValue } = this;
    const { state } = renderer;
    const gl = renderer.getContext();
    const colorBuffer = state.buffers.color;
    this.unwrap();
    this.state = state;
    this.colorLocked = false;
    const current = (gl.getParameter(gl.COLOR_CLEAR_VALUE) as Float32Array | null) ?? [0, 0, 0, 1];
    clearValue.fromArray(current);
    this.clearAlpha = current[3];
    this.isClearPremultiplied = false;
    this.undo = [
      DrawHooks.of(renderer).add(this, 'watches'),
      ...this.materials.wrap(),
      intercept(renderer, 'copyFramebufferToTexture', (copy) => (texture, position, level) => {
        const target = renderer.getRenderTarget();
        const isOurs = !!target && (target === this.covered || target === this.materials.layer);
        // Inside a draw, the app has measured the target. Between draws, it has measured the output.
        const scale = this.openRenders ? 1 : this.materials.pointScale;
        if (isOurs) copyFromTarget(renderer, target, texture, position, level, scale);
        else copy.call(renderer, texture, position, level);
      }),
      intercept(colorBuffer, 'setLocked', (setLocked) => (locked) => setLocked((this.colorLocked = locked))),
      intercept(colorBuffer, 'setClear', (setClear) => (red, green, blue, alpha, premultiplied) => {
        clearValue.setRGB(red, green, blue);
        this.clearAlpha = alpha;
        this.isClearPremultiplied = premultiplied;
        setClear(red, green, blue, alpha, premultiplied);
      }),
    ];
  }
}
