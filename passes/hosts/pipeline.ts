import {
  DepthStencilFormat,
  DepthTexture,
  FloatType,
  HalfFloatType,
  RenderTarget,
  UnsignedByteType,
  UnsignedInt248Type,
  type Camera,
  type Object3D,
  type WebGPURenderer,
} from 'three/webgpu';
import type { HdrOptions, HdrSettings } from '../settings.js';
import type { Hdr, HdrStatus } from '../status.js';
import { chains } from './chains.js';
import { NodeChain } from './node-chain.js';

function createSceneTarget(renderer: WebGPURenderer, packed: boolean): RenderTarget {
  const depthTexture = new DepthTexture(1, 1);
  if (renderer.stencil) Object.assign(depthTexture, { format: DepthStencilFormat, type: UnsignedInt248Type });
  else if (renderer.reversedDepthBuffer) depthTexture.type = FloatType;
  const type = packed ? UnsignedByteType : HalfFloatType;
  const target = new RenderTarget(1, 1, {
    type,
    depthTexture,
    samples: renderer.samples,
    stencilBuffer: renderer.stencil,
  });
  target.texture.name = 'hdr.scene';
  return target;
}

/** Draws a scene through the whole chain. Call `render` in place of `renderer.render`. */
export class HdrPipeline implements Hdr {
  readonly settings: HdrSettings;
  /** Called if the GPU device is lost. Nothing more is drawn: make a new renderer and pipeline. */
  onDeviceLost: ((message: string) => void) | null = null;
  readonly #chain: NodeChain;
  #target?: RenderTarget;
  #renderScale = 1;

  constructor(
    readonly renderer: WebGPURenderer,
    public scene: Object3D,
    public camera: Camera,
    settings?: HdrOptions,
  ) {
    if (!renderer?.isWebGPURenderer || !scene?.isObject3D || !camera?.isCamera) {
      throw new TypeError('HdrPipeline takes a WebGPURenderer, a scene and a camera. With WebGLRenderer, use HdrPass.');
    }
    this.#chain = new NodeChain(settings, (message) => this.onDeviceLost?.(message));
    this.settings = this.#chain.store.live;
    chains.set(this, this.#chain);
  }

  get status(): HdrStatus {
    return this.#chain.status;
  }

  /** The size that the scene is drawn at, as a share of the output's: 0.1 to 2. The UI stays at full size. */
  get renderScale(): number {
    return this.#renderScale;
  }

  set renderScale(scale: number) {
    if (!(scale >= 0.1 && scale <= 2))
      throw new RangeError(`renderScale must be a number from 0.1 to 2; got ${scale}.`);
    this.#renderScale = scale;
  }

  /** Draws to the renderer's current target. Without `deltaSeconds`, it uses the time since the last call. */
  render(deltaSeconds?: number): void {
    const { renderer } = this;
    const chain = this.#chain;
    const { packed } = chain.connect(renderer);
    const output = renderer.getRenderTarget();
    const { width, height } = output ?? renderer.domElement;
    if (chain.lost || width < 1 || height < 1) return;

    const target = (this.#target ??= createSceneTarget(renderer, packed));
    target.setSize(Math.ceil(width * this.#renderScale), Math.ceil(height * this.#renderScale));
    const { autoClear } = renderer;
    renderer.autoClear = true;
    renderer.setRenderTarget(target);
    try {
      renderer.render(this.scene, this.camera);
    } finally {
      renderer.setRenderTarget(output);
      renderer.autoClear = autoClear;
    }

    const frame = chain.frame.from(target);
    frame.depth = target.depthTexture;
    frame.camera = this.camera;
    frame.output = output;
    frame.deltaSeconds = deltaSeconds;
    chain.run(renderer, this.scene, renderer.outputColorSpace);
  }

  reset(): void {
    this.#chain.reset();
  }

  dispose(): void {
    this.#chain.dispose();
    this.#target?.dispose();
    this.#target = undefined;
  }
}
