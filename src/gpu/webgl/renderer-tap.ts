// Wraps a WebGLRenderer's draws and clears, for which three has no events. Whatever is wrapped here is restored.
import { AddEquation, Color, CustomBlending, OneFactor, OneMinusSrcAlphaFactor, ZeroFactor } from 'three';
import type { Camera, Material, Object3D, RenderTarget, WebGLRenderer } from 'three';
import { intercept } from '../intercept.js';
import { Clear, colorFactorsOf, leavesCoverage, type SceneTap } from '../scene-tap.js';

export interface RenderObserver {
  beforeRender?(object: Object3D, camera: Camera): void;
  afterRender?(): void;
  /** It may return an alpha step for this clear. */
  beforeClear?(color: boolean, depth: boolean): number | void;
  afterColorClear?(): void;
}

const taps = new WeakMap<WebGLRenderer, RendererTap>();

/** All observers of a renderer share one tap, which leaves with the last. */
export class RendererTap implements SceneTap {
  covered: RenderTarget | null = null;
  alphaStep = 0;
  isLaterView = false;
  readonly lastClear = new Clear();
  /** The last clear of `covered`. A mirror or glass clears a target of its own in between. */
  readonly coveredClear = new Clear();
  /** Set while the scene is drawn as for a canvas: it gives the material that is drawn in place of the app's. */
  standInFor: ((material: Material) => Material) | null = null;
  /** Set while a frame only compiles. It returns whether it has dealt with the draw. */
  divert: ((object: Object3D, camera: Camera) => boolean) | null = null;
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
  private readonly observers: RenderObserver[] = [];
  private undo: (() => void)[] = [];
  private state?: WebGLRenderer['state'];

  private constructor(private readonly renderer: WebGLRenderer) {}

  static join(renderer: WebGLRenderer, observer: RenderObserver): RendererTap {
    const tap = taps.get(renderer) ?? new RendererTap(renderer);
    taps.set(renderer, tap);
    if (tap.observers.push(observer) === 1) tap.wrap();
    return tap;
  }

  leave(observer: RenderObserver): void {
    const at = this.observers.indexOf(observer);
    if (at >= 0) this.observers.splice(at, 1);
    if (!this.observers.length) this.unwrap();
  }

  /** Wraps again if a restored context has new state, or if other code has put back a `render` from before ours. */
  repair(missedRender: boolean): void {
    if (missedRender || this.state !== this.renderer.state) this.wrap();
  }

  /** Notes a clear of the current target with the present clear value. */
  noteClear(alphaStep: number): void {
    const { renderer, lastClear } = this;
    lastClear.target = renderer.getRenderTarget();
    renderer.getClearColor(lastClear.color);
    lastClear.written.copy(this.clearValue);
    lastClear.alpha = this.clearAlpha;
    lastClear.writtenAlpha = this.clearAlpha - alphaStep;
    if (lastClear.target === this.covered && !this.isLaterView) this.coveredClear.copy(lastClear);
  }

  private unwrap(): void {
    for (const undo of this.undo.splice(0)) undo();
  }

  private wrap(): void {
    const { renderer, observers, clearValue } = this;
    const { state } = renderer;
    const gl = renderer.getContext();
    const colorBuffer = state.buffers.color;
    this.unwrap();
    this.state = state;
    this.colorLocked = false;
    const current = (gl.getParameter(gl.COLOR_CLEAR_VALUE) as Float32Array | null) ?? [0, 0, 0, 1];
    clearValue.fromArray(current);
    this.clearAlpha = current[3];
    const { setClear } = colorBuffer;
    this.undo = [
      intercept(renderer, 'render', (render) => (object, camera) => {
        this.renders++;
        for (const observer of observers) observer.beforeRender?.(object, camera);
        this.openRenders++;
        try {
          if (!this.divert?.(object, camera)) render.call(renderer, object, camera);
        } finally {
          this.openRenders--;
          for (const observer of observers) observer.afterRender?.();
        }
      }),
      intercept(renderer, 'clear', (clear) => (color = true, depth = true, stencil = true) => {
        const target = renderer.getRenderTarget();
        if (this.divert && !target) return;
        let step = target === this.covered ? this.alphaStep : 0;
        for (const observer of observers) step = Math.max(step, observer.beforeClear?.(color, depth) ?? 0);
        const paints = color && !!target && !this.colorLocked;
        const isPicture = target === this.covered && this.isLaterView && !clearValue.equals(this.coveredClear.written);
        if (!paints || this.clearAlpha < 1 || isPicture) step = 0;
        if (step) setClear(clearValue.r, clearValue.g, clearValue.b, 1 - step, false);
        clear.call(renderer, color, depth, stencil);
        if (step) setClear(clearValue.r, clearValue.g, clearValue.b, 1, false);
        if (!paints) return;
        this.noteClear(step);
        for (const observer of observers) observer.afterColorClear?.();
      }),
      intercept(renderer, 'renderBufferDirect', (draw) => (camera, scene, geometry, material, object, group) => {
        // Shadow maps are drawn with no scene.
        draw.call(renderer, camera, scene, geometry, (scene && this.standInFor?.(material)) ?? material, object, group);
      }),
      intercept(state, 'setMaterial', (setMaterial) => (material, ...rest) => {
        setMaterial(material, ...rest);
        if (this.covered && leavesCoverage(material, this.coveredClear) && renderer.getRenderTarget() === this.covered)
          this.blendColorAlone(material);
      }),
      intercept(colorBuffer, 'setLocked', (setLocked) => (locked) => setLocked((this.colorLocked = locked))),
      intercept(colorBuffer, 'setClear', () => (red, green, blue, alpha, premultiplied) => {
        clearValue.setRGB(red, green, blue).multiplyScalar(premultiplied ? alpha : 1);
        this.clearAlpha = alpha;
        setClear(red, green, blue, alpha, premultiplied);
      }),
    ];
  }

  /** Blends the material's colour as three does, and leaves alpha as it is. */
  private blendColorAlone(material: Material): void {
    const [equation, source, destination] = colorFactorsOf(material);
    // On a transparent canvas that is drawn as three would draw it, light hides the page too. Alpha stops at 1 there.
    const hidesPage = !!this.standInFor && this.coveredClear.alpha < 1;
    (this.renderer.state.setBlending as (...terms: unknown[]) => void)(
      CustomBlending,
      equation,
      source,
      destination,
      AddEquation,
      hidesPage ? OneFactor : ZeroFactor,
      hidesPage ? OneMinusSrcAlphaFactor : OneFactor,
      material.blendColor,
      material.blendAlpha,
    );
  }
}
