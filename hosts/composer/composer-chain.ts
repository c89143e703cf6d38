import { Color, UnsignedByteType } from 'three';
import type { Camera, Texture, WebGLRenderer, WebGLRenderTarget } from 'three';
import { Chain } from '../../passes/chain/chain.js';
import type { HdrOptions } from '../../passes/chain/settings.js';
import type { PassName } from '../../passes/stage.js';
import { WebGlGpu } from '../../src/gpu/webgl/webgl-gpu.js';
import { SceneWatcher } from './scene-watcher.js';
import { announce, PassSequence } from './pass-sequence.js';

const NO_HEADSET =
  'an EffectComposer cannot draw to a headset. For WebXR, use renderer.setEffects([pass]) with the HdrPass of ' +
  "'three-hdr-pipeline/webgl', or HdrPipeline.";

const warnedOf8Bits = new WeakSet<WebGLRenderer>();
const clearColor = /* @__PURE__ */ new Color();

export function checkCamera(camera: Camera): Camera {
  if (camera?.isCamera) return camera;
  throw new TypeError("The first argument must be the scene's camera. Settings come second.");
}

/** Turns the state of either composer, or of `setEffects`, into a `Frame`. */
export class ComposerChain extends Chain {
  /** The public pass, whose camera users may assign. */
  owner: { camera: Camera | null } = { camera: null };
  /** The scene's depth, where the composer offers it. */
  offeredDepth: Texture | null = null;
  /** Whether `setEffects` runs the pass. */
  isEffect = false;
  private gpu?: WebGlGpu;
  private readonly watcher = new SceneWatcher(() => this.owner.camera);
  /** A pass's private target, which keeps its depth while that pass draws nothing new. */
  private lastPrivateTarget: WebGLRenderTarget | null = null;

  /** `floatFix` says how this composer gets float buffers. */
  constructor(
    passes: readonly PassName[],
    options: HdrOptions | undefined,
    private readonly floatFix: string,
  ) {
    super(passes, options);
    announce(this);
  }

  /** Starts to watch ahead of the first frame. It changes nothing if it knows the renderer already. */
  connect(renderer: WebGLRenderer): WebGlGpu {
    this.watcher.connect(renderer);
    if (this.gpu?.renderer === renderer) return this.gpu;
    this.gpu?.dispose();
    return (this.gpu = new WebGlGpu(renderer));
  }

  run(renderer: WebGLRenderer, input: WebGLRenderTarget, output: WebGLRenderTarget, toScreen: boolean): void {
    if (renderer.getContext().isContextLost()) return;
    const { frame, watcher } = this;
    const gpu = this.connect(renderer);
    const sequence = PassSequence.of(renderer);
    this.warnOfSetUp(gpu, input);
    watcher.endScene();
    sequence.enter(this);
    frame.from(input).output = toScreen ? null : output;
    this.readScene(renderer, input, output);
    const { needsDepth } = this;
    frame.depth = needsDepth ? this.findDepth(renderer, input, output) : null;

    const renders = watcher.tap?.renders;
    const context = this.render(gpu);
    if (context) sequence.leave(this, context);
    // An app expects a composer to end on the canvas, and pmndrs's leaves that to its last pass.
    const target = renderer.getRenderTarget();
    if (toScreen && (target === input || target === output)) renderer.setRenderTarget(null);
    watcher.tap?.repair(!!context && renders === watcher.tap.renders);
    this.prepareNextFrame(input, output, needsDepth);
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
    if (other && this.passes.includes('encode'))
      this.warnOnce(`${other} is in the composer too, so the picture is tone mapped or encoded twice. Remove it.`);
    if (input.texture.type !== UnsignedByteType || gpu.packs('half') || warnedOf8Bits.has(renderer)) return;
    warnedOf8Bits.add(renderer);
    this.warnOnce(`the composer's buffers are 8-bit, which clips the scene at 1.0. ${this.floatFix}`);
  }

  private readScene(renderer: WebGLRenderer, input: WebGLRenderTarget, output: WebGLRenderTarget): void {
    const { frame } = this;
    const { seen, effectsBuffer } = this.watcher;
    const { target, clear, views, overlays } = seen;
    const inHeadset = this.isEffect && renderer.xr.isPresenting;
    const isPrivate =
      !!target &&
      target !== input &&
      target !== output &&
      !(this.isEffect && !effectsBuffer) &&
      target !== effectsBuffer;
    if (target) this.lastPrivateTarget = isPrivate ? target : null;

    frame.scene = seen.scene;
    frame.camera = inHeadset ? renderer.xr.getCamera() : ((target && seen.camera) ?? this.owner.camera ?? seen.camera);
    // Passes that draw the scene themselves may add up many samples.
    frame.antialiased ||= !!this.lastPrivateTarget || (target?.samples ?? 0) > 1;
    frame.overlays.length = 0;
    for (const overlay of overlays) frame.overlays.push(overlay);

    if (inHeadset && renderer.xr.getEnvironmentBlendMode() === 'alpha-blend')
      frame.background.read(null, clearColor, 0);
    else if (clear.target) frame.background.read(seen.scene, clear.color, clear.alpha, clear.value);
    else frame.background.read(seen.scene, renderer.getClearColor(clearColor), renderer.getClearAlpha());
    frame.background.flat &&= !seen.hasUnderlay;

    if (seen.viewCount < 2 || isPrivate) return frame.addViews(frame.camera);
    for (let i = 0; i < seen.viewCount; i++) {
      const { x, y, z, w } = views[i].viewport;
      frame.addView(views[i].camera, x, y, z, w);
    }
  }

  /** Null leaves it to the chain, which draws the depth if it knows the scene. */
  private findDepth(renderer: WebGLRenderer, input: WebGLRenderTarget, output: WebGLRenderTarget): Texture | null {
    const { seen, keeper, buffers, idle } = this.watcher;
    // setEffects does not tell its passes when it takes a depth texture away.
    const offered = this.offeredDepth?.renderTarget === null ? null : this.offeredDepth;
    if (!this.frame.camera) return null;
    if (offered && !seen.overlays.length && !this.lastPrivateTarget) return offered;
    if (seen.savedDepth !== undefined) return seen.savedDepth;
    if (idle || (seen.target && !this.watcher.keepsDepth && seen.target !== input && !this.lastPrivateTarget))
      return null;

    const guess = buffers.length || seen.scene ? null : input;
    const source = seen.target ?? this.lastPrivateTarget ?? guess;
    if (!source) return null;
    if (source === output || !source.depthTexture) return keeper.save(renderer, source);
    keeper.dropCopy();
    return source.depthTexture;
  }

  private prepareNextFrame(input: WebGLRenderTarget, output: WebGLRenderTarget, needsDepth: boolean): void {
    const { watcher } = this;
    const { seen, keeper, buffers } = watcher;
    if (this.isEffect) watcher.effectsBuffer ??= input.depthBuffer ? input : seen.target;
    if (!needsDepth) keeper.dispose();
    // With a depth texture of its own, the buffer needs no copy. No pass of ours that follows reads this one again.
    else if (seen.target === input && seen.savedDepth === undefined && !this.offeredDepth && this.passes.length > 1)
      keeper.attach(input);
    buffers[0] = input;
    buffers[1] = output;
    watcher.keepsDepth = needsDepth;
    watcher.unusedFrames = 0;
    seen.forget();
  }
}
