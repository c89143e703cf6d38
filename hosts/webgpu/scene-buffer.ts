import { Object3D, OrthographicCamera, RenderTarget } from 'three/webgpu';
import type { ArrayCamera, Camera, Scene, WebGPURenderer } from 'three/webgpu';
import { allowRenderToTexture, headsetCamera, nativeContext } from '../../src/gpu/node/internals.js';
import type { NodePatch } from '../../src/gpu/node/node-patch.js';
import { Replacements } from '../../src/gpu/replacements.js';
import { sceneTargetOptions } from '../../src/gpu/targets.js';
import type { Watch } from '../../src/gpu/watch.js';
import { SceneBuffer, type Renderer } from '../pipeline/scene-buffer.js';
import type { NodeChain } from './node-chain.js';

const NO_MULTIVIEW = 'HdrPipeline cannot draw to a multiview target. Make the renderer without multiview: true.';

export class NodeSceneBuffer extends SceneBuffer<NodeChain> {
  declare protected patch: NodePatch;
  /** Whether the WebGL2 back end has a tiled GPU's fast path, which leaves depth undefined, and whether this frame takes it. */
  private canRenderToTexture = false;
  private rendersToTexture = false;
  private allowDiscard?: () => void;
  private scissorTest = false;
  private readonly replaced = new Replacements();
  private readonly nothing = new Object3D();
  private readonly anyCamera = new OrthographicCamera();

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
    if (gpu !== this.gpu)
      this.canRenderToTexture = !!nativeContext(own).gl?.getExtension('WEBGL_multisampled_render_to_texture');
    this.gpu = gpu;
    this.patch = chain.patch as NodePatch;
    const output = (this.output = own.getRenderTarget() ?? own.getOutputRenderTarget());
    chain.frame.outputHasLayers = !!output && output.depth > 1;
    if (output?.multiview) chain.warnOnce(NO_MULTIVIEW);
    return !chain.lost && !output?.multiview;
  }

  protected plan(kind: Watch, scene: Object3D, drawsAgain: boolean): void {
    const { own, chain } = this;
    this.keepsSamples = drawsAgain || !(own.autoClear && own.autoClearColor);
    this.rendersToTexture = this.canRenderToTexture && !this.keepsSamples && !(scene as Scene).fog && !chain.needsDepth;
    kind.see(this.rendersToTexture);
  }

  createTarget(): RenderTarget {
    const { samples, stencil, reversedDepthBuffer, depth } = this.own;
    const format = this.gpu.packs('half') ? 'byte' : 'half';
    const target = new RenderTarget(1, 1, sceneTargetOptions(format, samples, stencil, reversedDepthBuffer, depth));
    target.texture.name = 'hdr.scene';
    return allowRenderToTexture(target, this.rendersToTexture);
  }

  /** three draws to a buffer of its own, which lasts. But it shows only what each draw covers, and views share it. */
  protected outputKeepsFrames(paintsPart: boolean): boolean {
    return !paintsPart && this.fillsOutput;
  }

  /** A clear of the canvas counts as a draw. */
  protected wasClearedBefore(): boolean {
    return this.own.info.render.calls > 0;
  }

  protected cameraFor(camera: Camera): Camera {
    return headsetCamera(this.own, this.output, camera) ?? camera;
  }

  /** three's output step changes nothing outside the viewport, and so neither may a clear. */
  protected enter(target: RenderTarget): void {
    const { own } = this;
    const { viewport, scissor } = target;
    if (!target.scissorTest) scissor.set(0, 0, target.width, target.height);
    const right = Math.min(viewport.x + viewport.z, scissor.x + scissor.z);
    const bottom = Math.min(viewport.y + viewport.w, scissor.y + scissor.w);
    scissor.x = Math.max(viewport.x, scissor.x, 0);
    scissor.y = Math.max(viewport.y, scissor.y, 0);
    scissor.z = Math.max(right - scissor.x, 0);
    scissor.w = Math.max(bottom - scissor.y, 0);
    target.scissorTest = scissor.z < target.width || scissor.w < target.height;
    // Before r187, three goes by the canvas's scissor test for any target.
    this.scissorTest = own.getScissorTest();
    own.setScissorTest(target.scissorTest);
    if (this.keepsSamples) this.allowDiscard = this.gpu.keepSamples();
  }

  /** `renderer.clear` knows nothing of the scissor, but a draw's own clear does. */
  protected clearTarget(color: boolean, depth: boolean, stencil: boolean): void {
    const { own, replaced } = this;
    if (!this.target?.scissorTest) return own.clear(color, depth, stencil);
    replaced.replace(own, 'autoClear', true);
    replaced.replace(own, 'autoClearColor', color);
    replaced.replace(own, 'autoClearDepth', depth);
    replaced.replace(own, 'autoClearStencil', stencil);
    this.renderScene(this.nothing, this.anyCamera);
  }

  protected renderScene(scene: Object3D, camera: Camera): void {
    const { own, patch, replaced } = this;
    const drawer = this.cameraFor(camera);
    patch.pointScale = this.scale;
    const mark = patch.beginScene(scene);
    replaced.replace(own.xr, 'enabled', false);
    this.spreadLayers(drawer, 1);
    try {
      own.render(scene, drawer);
    } finally {
      this.spreadLayers(drawer, -1);
      replaced.restore();
      patch.endScene(mark);
      patch.pointScale = 1;
    }
  }

  protected leave(): void {
    this.own.setScissorTest(this.scissorTest);
    this.allowDiscard?.();
    this.allowDiscard = undefined;
  }

  protected saveDepth(): null {
    return null;
  }

  protected runChain(_: RenderTarget, hasViews: boolean): void {
    const { chain, draws, own } = this;
    const { camera } = chain.frame;
    if (this.rendersToTexture) chain.frame.depth = null;
    this.spreadLayers(camera, 1);
    this.patch.pointScale = this.scale;
    try {
      draws.describe(chain.frame, hasViews, true);
      chain.run(own, draws.clear, true, own, draws.sky ?? chain.frame.scene);
    } finally {
      this.patch.pointScale = 1;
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
