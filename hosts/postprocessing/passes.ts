// Passes for pmndrs postprocessing's EffectComposer.
import { Pass, type EffectComposer } from 'postprocessing';
import type { Camera, Texture, WebGLRenderer, WebGLRenderTarget } from 'three';
import { chainOf, withHdr } from '../../passes/chain/members.js';
import type { HdrChanges, HdrOptions, HdrSettings, HdrStages } from '../../passes/chain/settings.js';
import { isLinear, workingGamut } from '../../src/gpu/color-spaces.js';
import { checkCamera, ComposerChain } from '../composer/composer-chain.js';

export const FLOAT_FIX = 'Make it with new EffectComposer(renderer, { frameBufferType: HalfFloatType }).';

/** A private field would be out of reach of a proxy, such as Vue's. */
const chainBehind = chainOf<ComposerChain>;

export class ChainPass<Stages extends HdrStages = HdrStages> extends /* @__PURE__ */ withHdr(Pass) {
  declare readonly settings: HdrSettings<Stages>;
  /** The camera that draws the scene. Assign another at any time. */
  declare camera: Camera;

  constructor(chain: object, camera: Camera | undefined, name: string) {
    super(chain, name, undefined, camera);
    // That library does not export its version. This member came with 6.39.
    if (!('needsDepthBlit' in (this as object)))
      throw new Error('three-hdr-pipeline/postprocessing needs postprocessing 6.39 or later.');
    chainBehind(this).watcher.pass = this;
  }

  override set mainCamera(camera: Camera) {
    this.camera = camera;
  }

  override initialize(renderer: WebGLRenderer): void {
    chainBehind(this).connect(renderer);
  }

  // The composer copies depth on every frame once a pass asks for it, so this one uses the copy only if it is there.
  override setDepthTexture(texture: Texture | null): void {
    chainBehind(this).offeredDepth = texture;
  }

  override getDepthTexture(): Texture {
    return chainBehind(this).offeredDepth as Texture;
  }

  /** Compiles the shaders of the scene and of every pass in the background. With `settings`, also those that they would need. */
  compileAsync(composer: EffectComposer, settings?: HdrChanges<Stages>): Promise<void> {
    return chainBehind(this).compile(composer, composer?.getRenderer?.(), settings);
  }

  override render(
    renderer: WebGLRenderer,
    input: WebGLRenderTarget,
    output: WebGLRenderTarget,
    deltaSeconds?: number,
  ): void {
    const { frame, store } = chainBehind(this);
    const raw = store.values.display.output === 'hdr10' || store.values.display.output === 'hlg';
    frame.deltaSeconds = deltaSeconds;
    // This composer's buffers are linear: whichever pass draws to the screen applies the sRGB curve.
    frame.hostEncodesFrom = this.renderToScreen || raw || isLinear(renderer.outputColorSpace) ? null : workingGamut();
    chainBehind(this).run(renderer, input, output, this.renderToScreen);
  }
}

/** The whole chain. It takes the place of `ToneMappingEffect`. */
export class HdrPass<Stages extends HdrStages = HdrStages> extends ChainPass<Stages> {
  constructor(camera: Camera, settings?: HdrOptions<Stages>) {
    super(new ComposerChain(settings, FLOAT_FIX), checkCamera(camera), 'HdrPass');
  }
}
