import { UnsignedByteType } from 'three';
import type { Camera, Texture, WebGLRenderer, WebGLRenderTarget } from 'three';
import { Chain } from '../../passes/chain/chain.js';
import code from '../../passes/chain/chain.ts?glsl';
import { precompile } from '../../passes/chain/precompile.js';
import type { HdrOptions } from '../../passes/chain/settings.js';
import { EVERY_STAGE, type Selection } from '../../passes/stage.js';
import { backgroundOf } from '../../src/gpu/scene-graph.js';
import { losesDepth } from '../../src/gpu/webgl/internals.js';
import type { WebGlPatch } from '../../src/gpu/webgl/webgl-patch.js';
import { WebGlGpu } from '../../src/gpu/webgl/webgl-gpu.js';
import { unproxied } from '../../src/settings/unproxied.js';
import { SceneWatcher } from './scene-watcher.js';

const NO_HEADSET =
  'an EffectComposer cannot draw to a headset. For WebXR, use renderer.setEffects([pass]) with the HdrPass of ' +
  "'three-hdr-pipeline/webgl', or HdrPipeline.";

const warnedOf8Bits = new WeakSet<WebGLRenderer>();

export function checkCamera(camera: Camera): Camera {
  if (camera?.isCamera) return unproxied(camera);
  throw new TypeError("The first argument must be the scene's camera. Settings come second.");
}

interface Composer {
  passes: readonly unknown[];
  render(deltaSeconds: number): void;
}

/** Turns the state of either composer, or of `setEffects`, into a `Frame`. */
export class ComposerChain extends Chain {
  /** The scene's depth, where the composer offers it. */
  offeredDepth: Texture | null = null;
  /** Whether `setEffects` runs the pass. */
  isEffect = false;
  private gpu?: WebGlGpu;
  readonly watcher = new SceneWatcher();
  /** A pass's private target, which keeps its depth while that pass draws nothing new. */
  private lastPrivateTarget: WebGLRenderTarget | null = null;

  /** `floatFix` says how this composer gets float buffers. */
  constructor(
    options: HdrOptions | undefined,
    private readonly floatFix: string,
    selection?: Selection,
  ) {
    super(options, selection);
  }

  /** Starts to watch ahead of the first frame. It changes nothing if it knows the renderer already. */
  connect(renderer: WebGLRenderer): WebGlGpu {
    if (this.gpu?.renderer !== renderer) {
      this.gpu?.dispose();
      this.gpu = new WebGlGpu(renderer, code);
    }
    this.watcher.connect(renderer);
    return this.gpu;
  }

  async compile(composer: Composer, renderer: WebGLRenderer | undefined, settings?: HdrOptions): Promise<void> {
    if (!renderer || !unproxied(composer).passes?.some((pass) => unproxied(pass) === this.watcher.pass))
      throw new TypeError('compileAsync takes the composer that the pass was added to. Settings come second.');
    await precompile(this, this.connect(renderer), () => composer.render(0), settings);
  }

  run(renderer: WebGLRenderer, input: WebGLRenderTarget, output: WebGLRenderTarget, toScreen: boolean): void {
    if (renderer.getContext().isContextLost()) return;
    const { frame, watcher } = this;
    const gpu = this.connect(renderer);
    this.warnOfSetUp(gpu, input);
    watcher.endScene();
    frame.from(input).output = toScreen ? null : output;
    this.readScene(renderer, input, output);
    const { needsDepth } = this;
    frame.depth = needsDepth ? this.findDepth(renderer, input, output) : null;

    const patch = watcher.patch as WebGlPatch;
    const { renders } = patch;
    let drew;
    patch.isChainDrawing = true;
    try {
      drew = this.render(gpu);
    } finally {
      patch.isChainDrawing = false;
    }
    // An app expects a composer to end on the canvas, and pmndrs's leaves that to its last pass.
    const target = renderer.getRenderTarget();
    if (toScreen && (target === input || target === output)) renderer.setRenderTarget(null);
    patch.repair(drew && renders === patch.renders);
    this.prepareNextFrame(input, output, needsDepth && !losesDepth(renderer, input));
  }

  override dispose(): void {
    super.dispose();
    this.watcher.disconnect();
    this.gpu?.dispose();
    this.gpu = undefined;
    this.lastPrivateTarget = null;
  }

  private warnOfSetUp(gpu: WebGlGpu, input: WebGLRenderTarget): void {
    const { renderer } = gpu;
    if (renderer.xr.isPresenting && !this.isEffect) this.warnOnce(NO_HEADSET);
    const other = this.watcher.otherToneMappers.take();
    if (other && this.plan.encodes)
      this.warnOnce(`${other} is in the composer too, so the picture is tone mapped or encoded twice. Remove it.`);
    if (input.texture.type !== UnsignedByteType || gpu.packs('half') || warnedOf8Bits.has(renderer)) return;
    warnedOf8Bits.add(renderer);
    this.warnOnce(`the composer's buffers are 8-bit, which clips the scene at 1.0. ${this.floatFix}`);
  }

  private readScene(renderer: WebGLRenderer, input: WebGLRenderTarget, output: WebGLRenderTarget): void {
    const { frame, watcher } = this;
    const { draws, effectsBuffer } = watcher;
    const { clear } = draws;
    const target = draws.target as WebGLRenderTarget | null;
    const inHeadset = this.isEffect && renderer.xr.isPresenting;
    const isPrivate =
      !!target &&
      target !== input &&
      target !== output &&
      !(this.isEffect && !effectsBuffer) &&
      target !== effectsBuffer;
    if (target) this.lastPrivateTarget = isPrivate ? target : null;

    frame.scene = draws.scene;
    frame.camera = inHeadset
      ? renderer.xr.getCamera()
      : ((target && draws.camera) ?? this.watcher.pass.camera ?? draws.camera);
    // Passes that draw the scene themselves may add up many samples.
    frame.antialiased ||= !!this.lastPrivateTarget || (target?.samples ?? 0) > 1;
    if (!clear.target) {
      renderer.getClearColor(clear.color);
      clear.alpha = inHeadset && renderer.xr.getEnvironmentBlendMode() === 'alpha-blend' ? 0 : renderer.getClearAlpha();
    }
    const isUntouched = (watcher.wasNextInLine = target === input && !watcher.isOverdrawn);
    frame.background.read(backgroundOf(draws.sky ?? draws.scene), clear, isUntouched);
    frame.background.flat &&= !!draws.scene;
    draws.describe(frame, draws.viewCount > 1 && !isPrivate);
  }

  /** Null leaves it to the chain, which draws the depth if it knows the scene. */
  private findDepth(renderer: WebGLRenderer, input: WebGLRenderTarget, output: WebGLRenderTarget): Texture | null {
    const { draws, keeper, buffers, idle } = this.watcher;
    // setEffects does not tell its passes when it takes a depth texture away.
    const offered = this.offeredDepth?.renderTarget === null ? null : this.offeredDepth;
    if (!this.frame.camera) return null;
    if (losesDepth(renderer, (draws.target as WebGLRenderTarget | null) ?? input)) return null;
    if (offered && !draws.overlays.length && !this.lastPrivateTarget) return offered;
    if (draws.savedDepth !== undefined) return draws.savedDepth;
    if (idle || (draws.target && !this.watcher.keepsDepth && draws.target !== input && !this.lastPrivateTarget))
      return null;

    const guess = buffers.length || (draws.scene && !this.isEffect) ? null : input;
    const source = (draws.target as WebGLRenderTarget | null) ?? this.lastPrivateTarget ?? guess;
    if (!source) return null;
    if (source === output || !source.depthTexture) return keeper.save(renderer, source);
    keeper.dropCopy();
    return source.depthTexture;
  }

  private prepareNextFrame(input: WebGLRenderTarget, output: WebGLRenderTarget, needsDepth: boolean): void {
    const { watcher } = this;
    const { draws, keeper, buffers } = watcher;
    if (this.isEffect) watcher.effectsBuffer ??= input.depthBuffer ? input : (draws.target as WebGLRenderTarget | null);
    if (!needsDepth) keeper.dispose();
    // With a depth texture of its own, the buffer needs no copy. No pass of ours that follows reads this one again.
    else if (
      draws.target === input &&
      draws.savedDepth === undefined &&
      !this.offeredDepth &&
      this.selection === EVERY_STAGE
    )
      keeper.attach(input);
    buffers[0] = input;
    buffers[1] = output;
    watcher.keepsDepth = needsDepth;
    watcher.unusedFrames = 0;
    draws.forget();
  }
}
