// Passes for three's own EffectComposer, and for renderer.setEffects.
import type { Camera, Texture, WebGLRenderer, WebGLRenderTarget } from 'three';
import type { EffectComposer } from 'three/addons/postprocessing/EffectComposer.js';
import { Pass } from 'three/addons/postprocessing/Pass.js';
import { chainOf, withHdr } from '../../passes/chain/members.js';
import type { HdrOptions } from '../../passes/chain/settings.js';
import { PASSES, type PassName } from '../../passes/stage.js';
import { gamutOf, isLinear } from '../../src/gpu/color-spaces.js';
import { isSetEffects, skipRendererToneMapping } from '../../src/gpu/webgl/internals.js';
import { checkCamera, ComposerChain } from '../composer/composer-chain.js';

const FIX = 'Give the composer a render target with type: HalfFloatType, or none.';

/** A private field would be out of reach of a proxy, such as Vue's. */
const chainBehind = chainOf<ComposerChain>;

class StagePass extends /* @__PURE__ */ withHdr(Pass) {
  protected constructor(
    passes: readonly PassName[],
    settings?: HdrOptions,
    /** The camera that draws the scene. Assign another at any time. */
    public camera: Camera | null = null,
  ) {
    super(new ComposerChain(passes, settings, FIX));
    chainBehind(this).watcher.pass = this;
    // setEffects reads this once. If depth is needed later, the chain finds it itself.
    Object.defineProperty(this, 'needsDepthTexture', { get: () => chainBehind(this).needsDepth });
  }

  /** Gives the pass this depth texture instead of the one that it would find. */
  setDepthTexture(texture: Texture | null): void {
    chainBehind(this).offeredDepth = texture;
  }

  /** Compiles the shaders of the scene and of every pass in the background. With `settings`, also those that they would need. */
  compileAsync(composer: EffectComposer, settings?: HdrOptions): Promise<void> {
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
    if (chain.isEffect && chain.passes.includes('display')) skipRendererToneMapping(renderer);
  }
}

/** The whole chain. It takes the place of `OutputPass`. */
export class HdrPass extends StagePass {
  constructor(camera: Camera, settings?: HdrOptions) {
    super(PASSES, settings, checkCamera(camera));
  }
}

/** Exposes the scene, and applies night vision. */
export class EyeAdaptationPass extends StagePass {
  constructor(settings?: HdrOptions) {
    super(['exposure'], settings);
  }
}

/** Depth of field. It is on unless the settings say otherwise. */
export class DepthOfFieldPass extends StagePass {
  constructor(camera: Camera, settings?: HdrOptions) {
    super(['depthOfField'], settings, checkCamera(camera));
    this.settings.depthOfField.enabled = settings?.depthOfField?.enabled ?? true;
  }
}

/** Adds glow to exposed light. */
export class BloomPass extends StagePass {
  constructor(settings?: HdrOptions) {
    super(['bloom'], settings);
  }
}

/** The live grade and the LUTs. A legacy LUT is handed on to the `DisplayMapPass` that follows. */
export class GradePass extends StagePass {
  constructor(settings?: HdrOptions) {
    super(['grade'], settings);
  }
}

/** Maps graded light to the display's range and gamut. */
export class DisplayMapPass extends StagePass {
  constructor(settings?: HdrOptions) {
    super(['display'], settings);
  }
}

/** Adds the UI, encodes and dithers. Give it the same `display` settings as the `DisplayMapPass`. */
export class EncodePass extends StagePass {
  constructor(settings?: HdrOptions) {
    super(['encode'], settings);
  }
}
