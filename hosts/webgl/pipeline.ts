import { UnsignedByteType } from 'three';
import type { Camera, Object3D, RenderTarget, Scene, Texture, WebGLRenderer, WebGLRenderTarget } from 'three';
import { Chain } from '../../passes/chain/chain.js';
import type { HdrOptions } from '../../passes/chain/settings.js';
import { PASSES } from '../../passes/stage.js';
import { keepSamples } from '../../src/gpu/keep-samples.js';
import { backgroundOf } from '../../src/gpu/scene-graph.js';
import { CanvasMaterials } from '../../src/gpu/webgl/canvas-materials.js';
import { DepthKeeper } from '../../src/gpu/webgl/depth-keeper.js';
import { drawAsCanvas, keepDepth } from '../../src/gpu/webgl/internals.js';
import { RendererTap } from '../../src/gpu/webgl/renderer-tap.js';
import { WebGlGpu } from '../../src/gpu/webgl/webgl-gpu.js';
import { Pipeline } from '../pipeline/pipeline.js';
import { SceneBuffer } from '../pipeline/scene-buffer.js';

class WebGlSceneBuffer extends SceneBuffer {
  declare readonly renderer: WebGLRenderer;
  declare protected tap: RendererTap;
  private isConnected = false;
  private readonly keeper = new DepthKeeper();
  private readonly materials = new CanvasMaterials(() => this.renderer.getRenderTarget() === this.target);
  private readonly observer = {};
  private readonly onContextLost = (): void => this.onLost?.('The WebGL context was lost.');
  private allowDiscard?: () => void;

  connect(): boolean {
    const { renderer, chain } = this;
    if (renderer.getContext().isContextLost()) return false;
    if (!this.isConnected) {
      this.gpu = new WebGlGpu(renderer);
      this.tap = RendererTap.join(renderer, this.observer);
      renderer.domElement.addEventListener('webglcontextlost', this.onContextLost);
      this.isConnected = true;
    }
    this.tap.repair(false);
    this.output = renderer.getRenderTarget();
    chain.frame.holdsCanvasCodes = chain.store.values.display.mapper === 'renderer';
    return true;
  }

  override dispose(): void {
    super.dispose();
    if (!this.isConnected) return;
    for (const resource of [this.gpu, this.keeper, this.materials]) resource.dispose();
    this.tap.leave(this.observer);
    this.renderer.domElement.removeEventListener('webglcontextlost', this.onContextLost);
    this.isConnected = false;
  }

  protected createTarget(): RenderTarget {
    const { antialias, stencil = false } = this.renderer.getContext().getContextAttributes() ?? {};
    const format = this.gpu.packs('half') ? 'byte' : 'half';
    const target = this.gpu.createSceneTarget('hdr.scene', format, antialias ? 4 : 0, stencil);
    // Or the GPU would encode the canvas's codes once more.
    if (target.texture.type === UnsignedByteType) target.texture.internalFormat = 'RGBA8';
    return target;
  }

  protected cameraFor(camera: Camera): Camera {
    const { xr } = this.renderer;
    return xr.enabled && xr.isPresenting ? xr.getCamera() : camera;
  }

  protected enter(target: WebGLRenderTarget): void {
    const { renderer, tap } = this;
    const asCanvas = this.chain.frame.holdsCanvasCodes;
    keepDepth(renderer, target);
    drawAsCanvas(target, asCanvas ? renderer.outputColorSpace : null);
    tap.standInFor = asCanvas ? this.materials.standInFor : null;
    this.allowDiscard = keepSamples(renderer.getContext() as WebGL2RenderingContext);
    // three encodes its clear colour for the target that is current when it is set.
    renderer.setRenderTarget(target);
    renderer.setClearAlpha(renderer.getClearAlpha());
  }

  protected renderScene(scene: Object3D, camera: Camera, target: RenderTarget): void {
    // Resolving a multisampled depth is a full-size copy.
    target.resolveDepthBuffer = !!(scene as Scene).fog || this.chain.needsDepth;
    this.renderer.render(scene, camera);
  }

  protected leave(): void {
    const { renderer } = this;
    this.tap.standInFor = null;
    this.allowDiscard?.();
    renderer.setRenderTarget(this.output as WebGLRenderTarget | null);
    renderer.setClearAlpha(renderer.getClearAlpha());
  }

  protected saveDepth(target: WebGLRenderTarget): Texture | null {
    return target.resolveDepthBuffer ? this.keeper.save(this.renderer, target) : null;
  }

  protected runChain(hasViews: boolean): void {
    const { chain, draws } = this;
    const { frame } = chain;
    const { background } = frame;
    background.read(backgroundOf(draws.sky ?? frame.scene), draws.clear, true);
    if (frame.holdsCanvasCodes)
      for (let i = 0; i < 3; i++) background.cleared[i] = background.color[i] * background.opacity;
    if (draws.savedDepth === undefined) this.keeper.dropCopy();
    draws.describe(frame, hasViews);
    chain.render(this.gpu);
  }
}

/** Draws a scene through the whole chain on a `WebGLRenderer`, with no composer. Call `render` in place of `renderer.render`. */
export class HdrPipeline extends Pipeline {
  constructor(
    readonly renderer: WebGLRenderer,
    scene: Object3D,
    camera: Camera,
    settings?: HdrOptions,
  ) {
    if (!(renderer as { isWebGLRenderer?: boolean })?.isWebGLRenderer || !scene?.isObject3D || !camera?.isCamera) {
      throw new TypeError(
        "HdrPipeline takes a WebGLRenderer, a scene and a camera. For WebGPURenderer, import it from 'three-hdr-pipeline/webgpu'.",
      );
    }
    super(new WebGlSceneBuffer(renderer, new Chain(PASSES, settings)), scene, camera);
  }
}
