// The target that `HdrPipeline` draws the app's scenes to, in place of the screen. It is the same on both renderers.
import { Vector4, type Camera, type Object3D, type RenderTarget, type WebGLRenderer } from 'three';
import type { Chain } from '../../passes/chain/chain.js';
import { SceneDraws } from '../../passes/scene-draws.js';
import type { Gpu } from '../../src/gpu/gpu.js';
import { ALPHA_STEP, type SceneTap } from '../../src/gpu/scene-tap.js';

/** What the two renderers have in common. */
export type Renderer = Pick<
  WebGLRenderer,
  | 'domElement'
  | 'autoClear'
  | 'autoClearColor'
  | 'autoClearDepth'
  | 'getPixelRatio'
  | 'getViewport'
  | 'setViewport'
  | 'getScissor'
  | 'getScissorTest'
  | 'setScissorTest'
  | 'clear'
  | 'render'
> & { getRenderTarget(): RenderTarget | null; setRenderTarget(target: object | null): void };

const savedViewport = /* @__PURE__ */ new Vector4();

export abstract class SceneBuffer<Own extends Chain = Chain> {
  renderScale = 1;
  /** Whether a draw or clear is on its way here, or the chain is drawing. Those are not to be caught again. */
  isBusy = false;
  onLost?: (message: string) => void;
  readonly draws = new SceneDraws();
  protected target?: RenderTarget;
  /** Where the picture goes. Null is the canvas. */
  protected output: RenderTarget | null = null;
  gpu!: Gpu;
  protected tap!: SceneTap;
  private main: Object3D | null = null;
  /** Whether it stands for the whole output and follows the app's viewports, and not for the present viewport alone. */
  private spansOutput = false;
  private isPainted = false;
  private scale = 1;

  constructor(
    readonly renderer: Renderer,
    readonly chain: Own,
  ) {}

  /** Sets `gpu`, `tap` and `output`. Returns false if nothing can be drawn. */
  abstract connect(): boolean;
  /** With the samples and the stencil that the canvas would have had. */
  protected abstract createTarget(): RenderTarget;
  /** The camera that will really draw: in a headset, that of both eyes. */
  protected abstract cameraFor(camera: Camera): Camera;
  protected abstract enter(target: RenderTarget): void;
  protected abstract renderScene(scene: Object3D, camera: Camera, target: RenderTarget): void;
  protected abstract leave(): void;
  /** A copy of the target's depth, or null to have the chain draw it again. */
  protected abstract saveDepth(target: RenderTarget): SceneDraws['savedDepth'];
  /** Completes the frame with its background and views, and runs the chain. */
  protected abstract runChain(hasViews: boolean): void;

  /** Whether the renderer's current target is the one that this buffer stands in for. */
  get isAimedAtOutput(): boolean {
    const current = this.renderer.getRenderTarget();
    return !this.isBusy && (!current || current === this.output);
  }

  /** Starts a frame whose main scene is this. Returns false if nothing can be drawn. */
  begin(main: Object3D, camera: Camera, spansOutput: boolean): boolean {
    if (!this.connect()) return false;
    const { gpu, output } = this;
    const { width, height } = spansOutput ? (output ?? this.renderer.domElement) : gpu.viewportSize(output);
    if (width < 1 || height < 1) return false;
    // The viewports of an ArrayCamera are in the output's pixels.
    this.scale = 'isArrayCamera' in this.cameraFor(camera) ? 1 : this.renderScale;
    const layers = this.chain.frame.outputHasLayers ? (output as RenderTarget).depth : 1;
    this.target ??= this.createTarget();
    this.target.setSize(Math.ceil(width * this.scale) * layers, Math.ceil(height * this.scale));
    this.main = main;
    this.spansOutput = spansOutput;
    this.isPainted = false;
    this.draws.forget();
    this.draws.clear.target = null;
    return true;
  }

  clear(color = true, depth = true, stencil = true): void {
    const { draws, renderer } = this;
    if (depth) this.keepDepth();
    const current = this.redirect();
    try {
      renderer.clear(color, depth, stencil);
    } finally {
      this.restore(current, color);
    }
    draws.colorCleared ||= color;
    draws.depthCleared ||= depth;
  }

  draw(scene: Object3D, camera: Camera): void {
    const { draws, renderer } = this;
    const { autoClear } = renderer;
    const target = this.target as RenderTarget;
    const drawer = this.cameraFor(camera);
    const current = this.redirect();
    // A canvas starts each frame blank, whether the app clears it or not.
    const clears = autoClear || !this.isPainted;
    const paints = (clears && renderer.autoClearColor) || !!(scene as { background?: unknown }).background;
    const isMain = scene === this.main;
    const role = draws.classify(drawer, target.viewport, isMain, paints, clears && renderer.autoClearDepth);
    if (role === 'start') draws.start(target, scene, drawer, target.viewport, isMain);
    else if (role === 'view') draws.addView(drawer, target.viewport);
    else if (role === 'overlay') {
      this.keepDepth();
      draws.overlays.push({ scene, camera: drawer });
    }
    renderer.autoClear = clears;
    try {
      this.renderScene(scene, camera, target);
    } finally {
      renderer.autoClear = autoClear;
      this.restore(current, role === 'start');
    }
    this.isPainted = true;
  }

  /** Runs the chain on what has been drawn so far. */
  present(deltaSeconds: number | undefined): void {
    const { draws, renderer, output } = this;
    const target = this.target as RenderTarget;
    if (!this.isPainted) return;
    const frame = this.chain.frame.from(target);
    frame.scene = draws.target && draws.scene;
    frame.camera = draws.target && draws.camera;
    frame.depth = draws.savedDepth === undefined ? target.depthTexture : draws.savedDepth;
    frame.output = output;
    frame.deltaSeconds = deltaSeconds;

    let covered = 0;
    for (let i = 0; i < draws.viewCount; i++) covered += draws.views[i].viewport.z * draws.views[i].viewport.w;
    const hasGaps = covered < frame.width * frame.height - frame.width - frame.height;
    const hasViews = draws.viewCount > 1 || (draws.viewCount > 0 && hasGaps);
    if (hasViews && hasGaps) frame.addView(frame.camera, 0, 0, frame.width, frame.height);

    const scissorTest = renderer.getScissorTest();
    const spansCanvas = this.spansOutput && !output;
    if (spansCanvas) {
      const ratio = renderer.getPixelRatio();
      renderer.getViewport(savedViewport);
      // A trace more, as the renderer rounds down.
      renderer.setViewport(
        0,
        0,
        (renderer.domElement.width + 0.01) / ratio,
        (renderer.domElement.height + 0.01) / ratio,
      );
      renderer.setScissorTest(false);
    }
    this.isBusy = true;
    try {
      this.runChain(hasViews);
    } finally {
      this.isBusy = false;
      if (spansCanvas) {
        renderer.setViewport(savedViewport);
        renderer.setScissorTest(scissorTest);
      }
    }
  }

  dispose(): void {
    this.target?.dispose();
    this.target = undefined;
    this.draws.forget();
  }

  private keepDepth(): void {
    const { draws } = this;
    if (draws.target && draws.savedDepth === undefined) draws.savedDepth = this.saveDepth(draws.target);
  }

  /** Turns the renderer to the buffer, with the viewport and scissor that the app has set. Returns its target. */
  private redirect(): RenderTarget | null {
    const { renderer, tap, output, draws } = this;
    const target = this.target as RenderTarget;
    const current = renderer.getRenderTarget();
    target.viewport.set(0, 0, target.width, target.height);
    target.scissorTest = this.spansOutput && !output && renderer.getScissorTest();
    if (this.spansOutput && !output) {
      const scale = renderer.getPixelRatio() * this.scale;
      renderer.getViewport(target.viewport).multiplyScalar(scale).round();
      renderer.getScissor(target.scissor).multiplyScalar(scale).round();
      if (target.viewport.z >= target.width - 1 && target.viewport.w >= target.height - 1)
        target.viewport.set(target.viewport.x, target.viewport.y, target.width, target.height);
    }
    tap.covered = target;
    tap.alphaStep = ALPHA_STEP;
    tap.isLaterView = target.scissorTest && draws.viewCount > 0;
    tap.coveredClear.copy(draws.clear);
    this.isBusy = true;
    this.enter(target);
    renderer.setRenderTarget(target);
    return current;
  }

  private restore(current: RenderTarget | null, mayHavePainted: boolean): void {
    const { tap, draws } = this;
    if (mayHavePainted) draws.clear.copy(tap.coveredClear);
    this.isPainted ||= mayHavePainted;
    this.isBusy = false;
    tap.covered = null;
    tap.isLaterView = false;
    this.leave();
    this.renderer.setRenderTarget(current);
  }
}
