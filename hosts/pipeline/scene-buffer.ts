// The target that `HdrPipeline` draws the app's scenes to, in place of the screen. It is the same on both renderers.
import { Color, Vector4, type Camera, type Object3D, type RenderTarget, type WebGLRenderer } from 'three';
import type { Chain } from '../../passes/chain/chain.js';
import { paintsOver, SceneDraws } from '../../passes/scene-draws.js';
import { DrawHooks } from '../../src/gpu/draw-hooks.js';
import type { Gpu } from '../../src/gpu/gpu.js';
import { ALPHA_STEP, type ScenePatch } from '../../src/gpu/scene-patch.js';
import { Watch } from '../../src/gpu/watch.js';
import { OutsideClears } from './outside-clears.js';

/** What the two renderers have in common. */
export type Renderer = Pick<
  WebGLRenderer,
  | 'domElement'
  | `autoClear${'' | 'Color' | 'Depth' | 'Stencil'}`
  | `${'get' | 'set'}${'Viewport' | 'ScissorTest' | 'ClearColor'}`
  | 'getClearAlpha'
  | 'getPixelRatio'
  | 'getScissor'
  | 'clear'
  | 'render'
  | 'copyFramebufferToTexture'
> & { getRenderTarget(): RenderTarget | null; setRenderTarget(target: object | null): void };

const savedViewport = /* @__PURE__ */ new Vector4();
const savedColor = /* @__PURE__ */ new Color();

export abstract class SceneBuffer<Own extends Chain = Chain> {
  renderScale = 1;
  /** Whether a draw or clear is on its way here, or the chain is drawing. Those are not to be caught again. */
  isBusy = false;
  /** Whether this frame owes nothing to the one before. */
  startsAfresh = true;
  onLost?: (message: string) => void;
  readonly draws = new SceneDraws();
  protected target?: RenderTarget;
  /** Where the picture goes. Null is the canvas. */
  protected output: RenderTarget | null = null;
  gpu!: Gpu;
  protected patch!: ScenePatch;
  /** The size of a pixel of the output, in the target's. */
  protected scale = 1;
  /** Whether the target must keep its samples and its depth after a draw, which costs a tiled GPU dearly. */
  protected keepsSamples = false;
  private main: Object3D | null = null;
  /** Whether it stands for the whole output and follows the app's viewports, and not for the present viewport alone. */
  private spansOutput = false;
  /** Whether this frame has had a draw or a clear, and whether the target still held the last frame before that. */
  private isStarted = false;
  private holdsLastFrame = false;
  private isNew = true;
  private readonly targetKind = new Watch();
  private readonly picturePlace = new Watch();
  private readonly outsideClears = new OutsideClears(this);
  private stopWatching?: () => void;

  constructor(
    readonly renderer: Renderer,
    readonly chain: Own,
  ) {}

  /** Sets `gpu`, `patch` and `output`. Returns false if nothing can be drawn. */
  abstract connect(): boolean;
  /** Settles how this frame is drawn, and shows `kind` all that `createTarget` depends on. */
  protected abstract plan(kind: Watch, scene: Object3D, drawsAgain: boolean): void;
  /** With the samples, the depth and the stencil that the canvas would have had. */
  abstract createTarget(): RenderTarget;
  /** Whether the output would still hold the last frame once this one has begun by painting a part of it, or not. */
  protected abstract outputKeepsFrames(paintsPart: boolean): boolean;
  /** Whether the output was cleared before the pipeline could see it. */
  protected abstract wasClearedBefore(): boolean;
  /** The camera that will really draw: in a headset, that of both eyes. */
  protected abstract cameraFor(camera: Camera): Camera;
  protected abstract enter(target: RenderTarget): void;
  protected abstract clearTarget(color: boolean, depth: boolean, stencil: boolean): void;
  protected abstract renderScene(scene: Object3D, camera: Camera, target: RenderTarget): void;
  protected abstract leave(): void;
  /** A copy of the target's depth, or null to have the chain draw it again. */
  protected abstract saveDepth(target: RenderTarget): SceneDraws['savedDepth'];
  /** Completes the frame with its background and views, and runs the chain. */
  protected abstract runChain(target: RenderTarget, hasViews: boolean): void;

  /** Whether the renderer's current target is the one that this buffer draws in place of. */
  get isAimedAtOutput(): boolean {
    const current = this.renderer.getRenderTarget();
    return !this.isBusy && (!current || current === this.output);
  }

  get followsRenderer(): boolean {
    return this.chain.store.values.display.mapper === 'renderer';
  }

  /** Whether the target is as large as the output, and not as one viewport of it. */
  protected get fillsOutput(): boolean {
    const { width, height } = this.output ?? this.renderer.domElement;
    const viewport = this.gpu.viewportSize(this.output);
    return this.spansOutput || (viewport.width >= width && viewport.height >= height);
  }

  /** Starts a frame whose main scene is this, and that may have further draws. Returns false if nothing can be drawn. */
  begin(main: Object3D, camera: Camera, spansOutput: boolean, drawsAgain = spansOutput): boolean {
    if (!this.connect()) return false;
    const { gpu, output, targetKind } = this;
    const { width, height } = spansOutput ? (output ?? this.renderer.domElement) : gpu.viewportSize(output);
    if (width < 1 || height < 1) return false;
    this.stopWatching ??= DrawHooks.of(this.renderer).add(this.outsideClears, 'watches');
    // The viewports of an ArrayCamera are in the output's pixels.
    this.scale = 'isArrayCamera' in this.cameraFor(camera) ? 1 : this.renderScale;
    this.main = main;
    this.spansOutput = spansOutput;
    this.isStarted = false;
    this.draws.forget();

    this.plan(targetKind, main, drawsAgain);
    if (targetKind.changed()) this.dropTarget();
    const layers = this.chain.frame.outputHasLayers ? (output as RenderTarget).depth : 1;
    const target = (this.target ??= this.createTarget());
    target.setSize(Math.ceil(width * this.scale) * layers, Math.ceil(height * this.scale));
    this.holdsLastFrame = !this.picturePlace.see(target).see(target.width).see(target.height).see(output).changed();
    return true;
  }

  clear(color = true, depth = true, stencil = true): void {
    const { draws } = this;
    this.start(color, color && depth && stencil);
    if (depth) this.keepDepth();
    const current = this.redirect();
    try {
      this.clearTarget(color, depth, stencil);
    } finally {
      this.restore(current, color);
    }
    draws.noteClear(color, depth);
  }

  draw(scene: Object3D, camera: Camera): void {
    const { draws, renderer } = this;
    const target = this.target as RenderTarget;
    const paints = paintsOver(renderer, scene);
    this.start(
      paints,
      renderer.autoClear && renderer.autoClearColor && renderer.autoClearDepth && renderer.autoClearStencil,
    );
    const current = this.redirect();
    const role = draws.add(renderer, target, scene, this.cameraFor(camera), target.viewport, scene === this.main);
    try {
      if (role === 'overlay') this.keepDepth();
      this.renderScene(scene, camera, target);
    } finally {
      this.restore(current, role === 'start');
    }
  }

  /** Calls `use` with the renderer turned to the target. */
  read(use: () => void): void {
    this.start(false, false);
    const current = this.redirect();
    try {
      use();
    } finally {
      this.restore(current, false);
    }
  }

  /** Runs the chain on what has been drawn so far. */
  present(deltaSeconds: number | undefined): void {
    const { draws, renderer, output } = this;
    const target = this.target as RenderTarget;
    if (!this.isStarted) return;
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
      this.runChain(target, hasViews);
    } finally {
      this.isBusy = false;
      if (spansCanvas) {
        renderer.setViewport(savedViewport);
        renderer.setScissorTest(scissorTest);
      }
    }
  }

  dispose(): void {
    this.dropTarget();
    this.draws.forget();
    this.stopWatching?.();
    this.stopWatching = undefined;
    this.isNew = true;
  }

  private dropTarget(): void {
    this.target?.dispose();
    this.target = undefined;
  }

  /** Before a frame's first draw or clear, gives the target what the output would have held. */
  private start(paints: boolean, clearsAll: boolean): void {
    const { renderer, outsideClears: outside, isNew } = this;
    if (this.isStarted) return;
    this.isStarted = true;
    this.isNew = false;
    const isWhole = this.aim(this.target as RenderTarget);
    const isKept = this.holdsLastFrame && this.outputKeepsFrames(paints && !isWhole);
    this.startsAfresh = paints || !isKept || outside.color;
    if (!(clearsAll && isWhole) && (!isKept || outside.color || outside.depth || outside.stencil)) {
      // A canvas starts blank: transparent, whatever the clear colour is.
      const isBlank = !isKept && !outside.color && !(isNew && !paints && this.wasClearedBefore());
      const alpha = renderer.getClearAlpha();
      const { spansOutput } = this;
      renderer.getClearColor(savedColor);
      if (isBlank) renderer.setClearColor(0, 0);
      this.spansOutput = false;
      const current = this.redirect();
      try {
        this.clearTarget(!isKept || outside.color, !isKept || outside.depth, !isKept || outside.stencil);
      } finally {
        this.restore(current, true);
        this.spansOutput = spansOutput;
        if (isBlank) renderer.setClearColor(savedColor, alpha);
      }
    }
    outside.forget();
  }

  private keepDepth(): void {
    const { draws } = this;
    if (draws.target && draws.savedDepth === undefined) draws.savedDepth = this.saveDepth(draws.target);
  }

  /** Gives the target the viewport and scissor that the app has set. Returns whether they leave all of it open. */
  private aim(target: RenderTarget): boolean {
    const { renderer } = this;
    const { viewport, width, height } = target;
    viewport.set(0, 0, width, height);
    target.scissorTest = false;
    if (!this.spansOutput || this.output) return true;
    const scale = renderer.getPixelRatio() * this.scale;
    renderer.getViewport(viewport).multiplyScalar(scale).round();
    renderer.getScissor(target.scissor).multiplyScalar(scale).round();
    target.scissorTest = renderer.getScissorTest();
    if (viewport.z < width - 1 || viewport.w < height - 1) return false;
    viewport.set(viewport.x, viewport.y, width, height);
    return !target.scissorTest && !viewport.x && !viewport.y;
  }

  /** Turns the renderer to the buffer. Returns its target. */
  private redirect(): RenderTarget | null {
    const { renderer, patch, draws } = this;
    const target = this.target as RenderTarget;
    const current = renderer.getRenderTarget();
    this.aim(target);
    patch.covered = target;
    patch.alphaStep = ALPHA_STEP;
    patch.keepsCanvasAlpha = this.followsRenderer;
    patch.coveredClear.copy(draws.clear);
    this.isBusy = true;
    this.enter(target);
    patch.isLaterView = target.scissorTest && draws.viewCount > 0;
    renderer.setRenderTarget(target);
    return current;
  }

  private restore(current: RenderTarget | null, mayHavePainted: boolean): void {
    const { patch, draws } = this;
    if (mayHavePainted) draws.clear.copy(patch.coveredClear);
    this.isBusy = false;
    patch.covered = null;
    patch.isLaterView = patch.keepsCanvasAlpha = false;
    this.leave();
    this.renderer.setRenderTarget(current);
  }
}
