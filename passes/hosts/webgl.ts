// Passes for three's own EffectComposer, and for renderer.setEffects.
import { NoToneMapping, type Camera, type Texture, type WebGLRenderer, type WebGLRenderTarget } from 'three';
import { Pass } from 'three/addons/postprocessing/Pass.js';
import { gamutOf } from '../../src/gpu/color-spaces.js';
import type { HdrOptions, HdrSettings } from '../settings.js';
import { ALL_STAGES, type Stages } from '../stages.js';
import type { Hdr, HdrStatus } from '../status.js';
import { chains } from './chains.js';
import { checkCamera, ComposerChain, encodesSrgb } from './composer-chain.js';

export * from './webgl-shared.js';

const FIX = 'Give the composer a render target with type: HalfFloatType, or none.';

/** After its effects, the renderer reads `toneMapping` and then turns to the canvas. This hides the setting until then. */
function skipRendererToneMapping(renderer: WebGLRenderer): void {
  const { toneMapping, setRenderTarget } = renderer;
  if (toneMapping === NoToneMapping) return;
  renderer.toneMapping = NoToneMapping;
  renderer.setRenderTarget = (target, ...rest) => {
    if (!target || 'isXRRenderTarget' in target) Object.assign(renderer, { toneMapping, setRenderTarget });
    setRenderTarget.call(renderer, target, ...rest);
  };
}

class StagePass extends Pass implements Hdr {
  readonly settings: HdrSettings;
  readonly #chain: ComposerChain;

  protected constructor(
    stages: Stages,
    settings?: HdrOptions,
    /** The camera that draws the scene. Assign another at any time. */
    public camera: Camera | null = null,
  ) {
    super();
    const chain = (this.#chain = new ComposerChain(stages, settings));
    this.settings = chain.store.live;
    chains.set(this, chain);
    // setEffects reads this once. If depth of field is turned on later, the chain finds depth itself.
    Object.defineProperty(this, 'needsDepthTexture', { get: () => chain.needsDepth });
  }

  get status(): HdrStatus {
    return this.#chain.status;
  }

  /** Gives depth of field this depth texture instead of the one that it would find. */
  setDepthTexture(texture: Texture | null): void {
    this.#chain.offeredDepth = texture;
  }

  override render(
    renderer: WebGLRenderer,
    output: WebGLRenderTarget,
    input: WebGLRenderTarget,
    deltaSeconds?: number,
    maskActive?: boolean,
  ): void {
    const { frame, stages } = this.#chain;
    // setEffects ends with an output pass of its own. It is known by its depthless buffer, and by naming no mask.
    const isEffect = maskActive === undefined && !this.renderToScreen && !output.depthBuffer;
    frame.camera = this.camera;
    frame.deltaSeconds = deltaSeconds;
    frame.hostEncodesFrom = isEffect && encodesSrgb(renderer) ? gamutOf(renderer.outputColorSpace) : null;
    this.#chain.run(renderer, input, output, this.renderToScreen, FIX);
    if (isEffect && stages.display) skipRendererToneMapping(renderer);
  }

  reset(): void {
    this.#chain.reset();
  }

  override dispose(): void {
    this.#chain.dispose();
  }
}

/** The whole chain. It takes the place of `OutputPass`. */
export class HdrPass extends StagePass {
  constructor(camera: Camera, settings?: HdrOptions) {
    super(ALL_STAGES, settings, checkCamera(camera));
  }
}

/** Exposes the scene, and applies night vision. */
export class EyeAdaptationPass extends StagePass {
  constructor(settings?: HdrOptions) {
    super({ exposure: true }, settings);
  }
}

/** Depth of field. It is on unless the settings say otherwise. */
export class DepthOfFieldPass extends StagePass {
  constructor(camera: Camera, settings?: HdrOptions) {
    super({ depthOfField: true }, settings, checkCamera(camera));
    this.settings.depthOfField.enabled = settings?.depthOfField?.enabled ?? true;
  }
}

/** Adds glow to exposed light. */
export class BloomPass extends StagePass {
  constructor(settings?: HdrOptions) {
    super({ bloom: true }, settings);
  }
}

/** The live grade and the LUTs. A legacy LUT is handed on to the `DisplayMapPass` that follows. */
export class GradePass extends StagePass {
  constructor(settings?: HdrOptions) {
    super({ grade: true }, settings);
  }
}

/** Maps graded light to the display's range and gamut. */
export class DisplayMapPass extends StagePass {
  constructor(settings?: HdrOptions) {
    super({ display: true }, settings);
  }
}

/** Adds the UI, encodes and dithers. Give it the same `display` settings as the `DisplayMapPass`. */
export class EncodePass extends StagePass {
  constructor(settings?: HdrOptions) {
    super({ encode: true }, settings);
  }
}
