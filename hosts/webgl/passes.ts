// Passes for three's own EffectComposer, and for renderer.setEffects.
import type { Camera, Texture, WebGLRenderer, WebGLRenderTarget } from 'three';
import type { EffectComposer } from 'three/addons/postprocessing/EffectComposer.js';
import { Pass } from 'three/addons/postprocessing/Pass.js';
import { chainOf, withHdr } from '../../passes/chain/members.js';
import type { HdrChanges, HdrOptions, HdrSettings, HdrStages } from '../../passes/chain/settings.js';
import { gamutOf, isLinear } from '../../src/gpu/color-spaces.js';
import { isSetEffects, skipRendererToneMapping } from '../../src/gpu/webgl/internals.js';
import { checkCamera, ComposerChain } from '../composer/composer-chain.js';

export const FLOAT_FIX = 'Give the composer a render target with type: HalfFloatType, or none.';

/** A private field would be out of reach of a proxy, such as Vue's. */
const chainBehind = chainOf<ComposerChain>;

export class ChainPass<Stages extends HdrStages = HdrStages> extends /* @__PURE__ */ withHdr(Pass) {
  declare readonly settings: HdrSettings<Stages>;

  constructor(
    chain: object,
    /** The camera that draws the scene. Assign another at any time. */
    public camera: Camera | null = null,
  ) {
    super(chain);
    chainBehind(this).watcher.pass = this;
    // setEffects reads this once. If depth is needed later, the chain finds it itself.
    Object.defineProperty(this, 'needsDepthTexture', { get: () => chainBehind(this).needsDepth });
  }

  /** Gives the pass this depth texture instead of the one that it would find. */
  setDepthTexture(texture: Texture | null): void {
    chainBehind(this).offeredDepth = texture;
  }

  /** Compiles the shaders of the scene and of every pass in the background. With `settings`, also those that they would need. */
  compileAsync(composer: EffectComposer, settings?: HdrChanges<Stages>): Promise<void> {
    return chainBehind(this).compile(composer, composer?.renderer, settings);
  }

  override render(
    renderer: WebGLRenderer,
    output: WebGLRenderTarget,
    input: WebGLRenderTarget,
    deltaSeconds?: number,
    maskActive?: boolean,
  ): void {
    const chain = chainBehind(this);
    const { outputColorSpace } = renderer;
    chain.isEffect = !this.renderToScreen && isSetEffects(output, maskActive);
    chain.frame.deltaSeconds = deltaSeconds;
    chain.frame.hostEncodesFrom = chain.isEffect && !isLinear(outputColorSpace) ? gamutOf(outputColorSpace) : null;
    chain.run(renderer, input, output, this.renderToScreen);
    if (chain.isEffect && chain.plan.toneMaps) skipRendererToneMapping(renderer);
  }
}

/** The whole chain. It takes the place of `OutputPass`. */
export class HdrPass<Stages extends HdrStages = HdrStages> extends ChainPass<Stages> {
  constructor(camera: Camera, settings?: HdrOptions<Stages>) {
    super(new ComposerChain(settings, FLOAT_FIX), checkCamera(camera));
  }
}
