// Passes for pmndrs postprocessing's EffectComposer.
import { Pass, type EffectComposer } from 'postprocessing';
import type { Camera, Texture, WebGLRenderer, WebGLRenderTarget } from 'three';
import { chainOf, withHdr } from '../../passes/chain/members.js';
import type { HdrOptions } from '../../passes/chain/settings.js';
import { PASSES, type PassName } from '../../passes/stage.js';
import { isLinear, workingGamut } from '../../src/gpu/color-spaces.js';
import { checkCamera, ComposerChain } from '../composer/composer-chain.js';

const FIX = 'Make it with new EffectComposer(renderer, { frameBufferType: HalfFloatType }).';

/** A private field would be out of reach of a proxy, such as Vue's. */
const chainBehind = chainOf<ComposerChain>;

class StagePass extends /* @__PURE__ */ withHdr(Pass) {
  /** The camera that draws the scene. Assign another at any time. */
  declare camera: Camera;

  protected constructor(name: string, passes: readonly PassName[], settings?: HdrOptions, camera?: Camera) {
    super(new ComposerChain(passes, settings, FIX), name, undefined, camera);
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
  compileAsync(composer: EffectComposer, settings?: HdrOptions): Promise<void> {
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
export class HdrPass extends StagePass {
  constructor(camera: Camera, settings?: HdrOptions) {
    super('HdrPass', PASSES, settings, checkCamera(camera));
  }
}

/** Exposes the scene, and applies night vision. */
export class EyeAdaptationPass extends StagePass {
  constructor(settings?: HdrOptions) {
    super('EyeAdaptationPass', ['exposure'], settings);
  }
}

/** Depth of field. It is on unless the settings say otherwise. */
export class DepthOfFieldPass extends StagePass {
  constructor(camera: Camera, settings?: HdrOptions) {
    super('DepthOfFieldPass', ['depthOfField'], settings, checkCamera(camera));
    this.settings.depthOfField.enabled = settings?.depthOfField?.enabled ?? true;
  }
}

/** Adds glow to exposed light. */
export class BloomPass extends StagePass {
  constructor(settings?: HdrOptions) {
    super('BloomPass', ['bloom'], settings);
  }
}

/** The live grade and the LUTs. A legacy LUT is handed on to the `DisplayMapPass` that follows. */
export class GradePass extends StagePass {
  constructor(settings?: HdrOptions) {
    super('GradePass', ['grade'], settings);
  }
}

/** Maps graded light to the display's range and gamut. */
export class DisplayMapPass extends StagePass {
  constructor(settings?: HdrOptions) {
    super('DisplayMapPass', ['display'], settings);
  }
}

/** Adds the UI, encodes and dithers. Give it the same `display` settings as the `DisplayMapPass`. */
export class EncodePass extends StagePass {
  constructor(settings?: HdrOptions) {
    super('EncodePass', ['encode'], settings);
  }
}
