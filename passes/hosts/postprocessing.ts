// Passes for pmndrs postprocessing's EffectComposer.
import { Pass } from 'postprocessing';
import type { Camera, Texture, WebGLRenderer, WebGLRenderTarget } from 'three';
import { workingGamut } from '../../src/gpu/color-spaces.js';
import type { HdrOptions, HdrSettings } from '../settings.js';
import { ALL_STAGES, type Stages } from '../stages.js';
import type { Hdr, HdrStatus } from '../status.js';
import { chains } from './chains.js';
import { checkCamera, ComposerChain, encodesSrgb } from './composer-chain.js';

export * from './webgl-shared.js';

const FIX = 'Make it with new EffectComposer(renderer, { frameBufferType: HalfFloatType }).';

class StagePass extends Pass implements Hdr {
  readonly settings: HdrSettings;
  /** The camera that draws the scene. Assign another at any time. */
  declare camera: Camera;
  readonly #chain: ComposerChain;

  protected constructor(name: string, stages: Stages, settings?: HdrOptions, camera?: Camera) {
    super(name, undefined, camera);
    const chain = (this.#chain = new ComposerChain(stages, settings));
    this.settings = chain.store.live;
    chains.set(this, chain);
  }

  get status(): HdrStatus {
    return this.#chain.status;
  }

  override set mainCamera(camera: Camera) {
    this.camera = camera;
  }

  override initialize(renderer: WebGLRenderer): void {
    this.#chain.watchDepth(renderer, this.camera);
  }

  // The composer copies depth on every frame once a pass asks for it, so this one uses the copy only if it is there.
  override setDepthTexture(texture: Texture | null): void {
    this.#chain.offeredDepth = texture;
  }

  override getDepthTexture(): Texture {
    return this.#chain.offeredDepth as Texture;
  }

  override render(
    renderer: WebGLRenderer,
    input: WebGLRenderTarget,
    output: WebGLRenderTarget,
    deltaSeconds?: number,
  ): void {
    const { frame, store } = this.#chain;
    const raw = store.values.display.output === 'hdr10' || store.values.display.output === 'hlg';
    frame.camera = this.camera;
    frame.deltaSeconds = deltaSeconds;
    // This composer's buffers are linear: whichever pass draws to the screen applies the sRGB curve.
    frame.hostEncodesFrom = this.renderToScreen || raw || !encodesSrgb(renderer) ? null : workingGamut();
    this.#chain.run(renderer, input, output, this.renderToScreen, FIX);
  }

  reset(): void {
    this.#chain.reset();
  }

  override dispose(): void {
    this.#chain.dispose();
  }
}

/** The whole chain. It takes the place of `ToneMappingEffect`. */
export class HdrPass extends StagePass {
  constructor(camera: Camera, settings?: HdrOptions) {
    super('HdrPass', ALL_STAGES, settings, checkCamera(camera));
  }
}

/** Exposes the scene, and applies night vision. */
export class EyeAdaptationPass extends StagePass {
  constructor(settings?: HdrOptions) {
    super('EyeAdaptationPass', { exposure: true }, settings);
  }
}

/** Depth of field. It is on unless the settings say otherwise. */
export class DepthOfFieldPass extends StagePass {
  constructor(camera: Camera, settings?: HdrOptions) {
    super('DepthOfFieldPass', { depthOfField: true }, settings, checkCamera(camera));
    this.settings.depthOfField.enabled = settings?.depthOfField?.enabled ?? true;
  }
}

/** Adds glow to exposed light. */
export class BloomPass extends StagePass {
  constructor(settings?: HdrOptions) {
    super('BloomPass', { bloom: true }, settings);
  }
}

/** The live grade and the LUTs. A legacy LUT is handed on to the `DisplayMapPass` that follows. */
export class GradePass extends StagePass {
  constructor(settings?: HdrOptions) {
    super('GradePass', { grade: true }, settings);
  }
}

/** Maps graded light to the display's range and gamut. */
export class DisplayMapPass extends StagePass {
  constructor(settings?: HdrOptions) {
    super('DisplayMapPass', { display: true }, settings);
  }
}

/** Adds the UI, encodes and dithers. Give it the same `display` settings as the `DisplayMapPass`. */
export class EncodePass extends StagePass {
  constructor(settings?: HdrOptions) {
    super('EncodePass', { encode: true }, settings);
  }
}
