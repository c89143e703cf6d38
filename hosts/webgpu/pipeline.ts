import type { ArrayCamera, Camera, Object3D, RenderTarget, WebGPURenderer } from 'three/webgpu';
import type { HdrOptions } from '../../passes/chain/settings.js';
import { keepSamples } from '../../src/gpu/keep-samples.js';
import { headsetCamera, nativeContext } from '../../src/gpu/node/internals.js';
import type { NodeTap } from '../../src/gpu/node/node-tap.js';
import { Pipeline } from '../pipeline/pipeline.js';
import { SceneBuffer, type Renderer } from '../pipeline/scene-buffer.js';
import { NodeChain } from './node-chain.js';

const NO_MULTIVIEW = 'HdrPipeline cannot draw to a multiview target. Make the renderer without multiview: true.';

class NodeSceneBuffer extends SceneBuffer<NodeChain> {
  declare protected tap: NodeTap;
  private gl?: WebGL2RenderingContext;
  private allowDiscard?: () => void;

  constructor(
    private readonly own: WebGPURenderer,
    chain: NodeChain,
  ) {
    super(own as unknown as Renderer, chain);
    chain.onLost = (message) => this.onLost?.(message);
  }

  connect(): boolean {
    const { own, chain } = this;
    const gpu = chain.connect(own);
    if (gpu !== this.gpu) this.gl = nativeContext(own).gl;
    this.gpu = gpu;
    this.tap = chain.tap as NodeTap;
    const output = (this.output = own.getRenderTarget() ?? own.getOutputRenderTarget());
    chain.frame.outputHasLayers = !!output && output.depth > 1;
    if (output?.multiview) chain.warnOnce(NO_MULTIVIEW);
    return !chain.lost && !output?.multiview;
  }

  protected createTarget(): RenderTarget {
    const { own, gpu } = this;
    return gpu.createSceneTarget('hdr.scene', gpu.packs('half') ? 'byte' : 'half', own.samples, own.stencil);
  }

  protected cameraFor(camera: Camera): Camera {
    return headsetCamera(this.own, this.output, camera) ?? camera;
  }

  protected enter(): void {
    this.allowDiscard = keepSamples(this.gl);
  }

  protected renderScene(scene: Object3D, camera: Camera): void {
    const { own, tap } = this;
    const drawer = this.cameraFor(camera);
    const { enabled } = own.xr;
    const replaced = tap.beginScene(scene);
    own.xr.enabled = false;
    this.spreadLayers(drawer, 1);
    try {
      own.render(scene, drawer);
    } finally {
      this.spreadLayers(drawer, -1);
      own.xr.enabled = enabled;
      tap.endScene(replaced);
    }
  }

  protected leave(): void {
    this.allowDiscard?.();
  }

  protected saveDepth(): null {
    return null;
  }

  protected runChain(hasViews: boolean): void {
    const { chain, draws, own } = this;
    const { camera } = chain.frame;
    this.spreadLayers(camera, 1);
    try {
      draws.describe(chain.frame, hasViews, true);
      chain.run(own, draws.clear, true, own, draws.sky ?? chain.frame.scene);
    } finally {
      this.spreadLayers(camera, -1);
    }
  }

  /** A headset on WebGPU has a layer for each eye. The buffer holds them side by side. */
  private spreadLayers(camera: Camera | null, way: 1 | -1): void {
    const cameras = (camera as Partial<ArrayCamera> | null)?.cameras;
    if (!cameras || !this.chain.frame.outputHasLayers) return;
    const { width } = this.output as RenderTarget;
    cameras.forEach(({ viewport }, i) => viewport && (viewport.x += way * i * width));
  }
}

/** Draws a scene through the whole chain on a `WebGPURenderer`. Call `render` in place of `renderer.render`. */
export class HdrPipeline extends Pipeline {
  constructor(
    readonly renderer: WebGPURenderer,
    scene: Object3D,
    camera: Camera,
    settings?: HdrOptions,
  ) {
    if (!renderer?.isWebGPURenderer || !scene?.isObject3D || !camera?.isCamera) {
      throw new TypeError(
        "HdrPipeline takes a WebGPURenderer, a scene and a camera. For WebGLRenderer, import it from 'three-hdr-pipeline/webgl'.",
      );
    }
    super(new NodeSceneBuffer(renderer, new NodeChain(settings)), scene, camera);
  }
}
