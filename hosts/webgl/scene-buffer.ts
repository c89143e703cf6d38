import { HalfFloatType, Object3D, OrthographicCamera, UnsignedByteType, WebGLRenderTarget } from 'three';
import type { Camera, Material, RenderTarget, Scene, Texture, WebGLRenderer } from 'three';
import code from '../../passes/chain/chain.ts?glsl';
import { backgroundOf } from '../../src/gpu/scene-graph.js';
import { sceneTargetOptions } from '../../src/gpu/targets.js';
import type { Watch } from '../../src/gpu/watch.js';
import { DepthKeeper } from '../../src/gpu/webgl/depth-keeper.js';
import { allowRenderToTexture, drawAsCanvas, rendersToTexture } from '../../src/gpu/webgl/internals.js';
import { LIGHT_TEXTURE } from '../../src/gpu/webgl/material-draws.js';
import { OutputBuffer } from '../../src/gpu/webgl/output-buffer.js';
import type { WebGlPatch } from '../../src/gpu/webgl/webgl-patch.js';
import { WebGlGpu } from '../../src/gpu/webgl/webgl-gpu.js';
import { SceneBuffer } from '../pipeline/scene-buffer.js';

const noLight = ({ name, type }: Material): string =>
  `the ${type} ${JSON.stringify(name)} is shown as it is, but has no glow and hides none. Its shader has outputs of its own, ` +
  'or is GLSL 1 that does not compile as GLSL 3, as when a uniform is named "texture".';

export class WebGlSceneBuffer extends SceneBuffer {
  declare readonly renderer: WebGLRenderer;
  declare gpu: WebGlGpu;
  declare protected patch: WebGlPatch;
  /** Null until it is connected. */
  private canvas: WebGLContextAttributes | null = null;
  /** Undefined until the first frame has looked for one. */
  private outputBuffer?: OutputBuffer | null;
  /** Whether the materials draw the canvas's picture beside their light. */
  private hasPicture = false;
  /** Whether three draws the scene to its own buffer, from where it is copied. */
  private isCopied = false;
  private needsDepth = false;
  /** Whether the target's textures lack something that was done to its samples. */
  private isUnresolved = false;
  private readonly keeper = new DepthKeeper();
  private readonly nothing = new Object3D();
  private readonly anyCamera = new OrthographicCamera();
  private readonly onContextLost = (): void => this.onLost?.('The WebGL context was lost.');
  private readonly warnOfNoLight = (material: Material): void => this.chain.warnOnce(noLight(material));
  private allowDiscard?: () => void;

  connect(): boolean {
    const { renderer } = this;
    const gl = renderer.getContext();
    if (gl.isContextLost()) return false;
    if (!this.canvas) {
      this.gpu = new WebGlGpu(renderer, code);
      this.patch = this.gpu.patch;
      renderer.domElement.addEventListener('webglcontextlost', this.onContextLost);
      this.canvas = gl.getContextAttributes();
    }
    this.patch.repair(false);
    this.output = renderer.getRenderTarget();
    return true;
  }

  override dispose(): void {
    super.dispose();
    if (!this.canvas) return;
    for (const resource of [this.gpu, this.keeper, this.outputBuffer]) resource?.dispose();
    this.renderer.domElement.removeEventListener('webglcontextlost', this.onContextLost);
    this.canvas = null;
    this.outputBuffer = undefined;
  }

  protected plan(kind: Watch, scene: Object3D, drawsAgain: boolean): void {
    const { renderer, output, chain } = this;
    const { frame } = chain;
    if (this.outputBuffer === undefined) {
      this.isBusy = true;
      this.outputBuffer = OutputBuffer.find(renderer);
      this.isBusy = false;
    }
    const inHeadset = renderer.xr.enabled && renderer.xr.isPresenting;
    const isLinear = !!this.outputBuffer?.isUsed && (!output || inHeadset);
    // In a headset, three sends every draw through its buffer.
    this.isCopied = isLinear && (inHeadset || (!!this.outputBuffer?.hasEffects && !this.gpu.onlyCompiles));
    this.hasPicture = this.followsRenderer && !isLinear;
    frame.rendererMaps = isLinear ? 'premultiplied' : null;
    frame.outputIsStraight = !output && !this.canvas?.premultipliedAlpha;

    this.needsDepth = !!(scene as Scene).fog || chain.needsDepth;
    this.keepsSamples = drawsAgain || (this.outputKeepsFrames() && !(renderer.autoClear && renderer.autoClearColor));
    kind.see(this.hasPicture).see(this.gpu.generation).see(this.rendersToTexture);
  }

  /** A tiled GPU's fast path, which serves one texture and leaves its depth undefined. */
  private get rendersToTexture(): boolean {
    return rendersToTexture(this.renderer) && !this.needsDepth && !this.keepsSamples && !this.hasPicture;
  }

  createTarget(): RenderTarget {
    const { antialias, stencil = false, depth = true } = this.canvas ?? {};
    const lightType = this.gpu.packs('half') ? UnsignedByteType : HalfFloatType;
    const target = new WebGLRenderTarget(1, 1, {
      ...sceneTargetOptions('byte', antialias ? 4 : 0, stencil, this.renderer.capabilities.reversedDepthBuffer, depth),
      count: this.hasPicture ? 2 : 1,
    });
    // Or the GPU would encode the canvas's codes once more.
    if (this.hasPicture) Object.assign(target.texture, { name: 'hdr.picture', internalFormat: 'RGBA8' });
    Object.assign(this.lightOf(target), { name: 'hdr.scene', type: lightType });
    return target;
  }

  protected outputKeepsFrames(): boolean {
    return this.output ? !('isXRRenderTarget' in this.output) : !!this.canvas?.preserveDrawingBuffer;
  }

  /** It waits for the GPU, but only once, and only in an app that does not clear. */
  protected wasClearedBefore(): boolean {
    const gl = this.renderer.getContext();
    if (this.output || this.gpu.canvasAbility.extended) return true;
    const pixel = new Uint8Array(4);
    const [x, y] = gl.getParameter(gl.VIEWPORT) as Int32Array;
    gl.readPixels(Math.max(x, 0), Math.max(y, 0), 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
    return pixel.some(Boolean);
  }

  protected cameraFor(camera: Camera): Camera {
    const { xr } = this.renderer;
    return xr.enabled && xr.isPresenting ? xr.getCamera() : camera;
  }

  protected enter(target: WebGLRenderTarget): void {
    const { renderer, patch } = this;
    allowRenderToTexture(renderer, target, this.rendersToTexture);
    if (this.hasPicture) drawAsCanvas(target, renderer.outputColorSpace);
    patch.ownsCovered = true;
    patch.materials.onNoLight = this.hasPicture ? this.warnOfNoLight : null;
    patch.materials.pointScale = this.scale;
    if (this.keepsSamples) this.allowDiscard = this.gpu.keepSamples();
    // three encodes its clear colour for the target that is current when it is set.
    renderer.setRenderTarget(target);
    renderer.setClearAlpha(renderer.getClearAlpha());
  }

  protected clearTarget(color: boolean, depth: boolean, stencil: boolean): void {
    // A material that writes no colour may have been the last to be drawn.
    if (color) this.renderer.state.buffers.color.setMask(true);
    this.renderer.clear(color, depth, stencil);
    this.isUnresolved ||= color;
  }

  protected renderScene(scene: Object3D, camera: Camera, target: WebGLRenderTarget): void {
    // Resolving a multisampled depth is a full-size copy.
    target.resolveDepthBuffer = this.needsDepth;
    if (this.isCopied) this.outputBuffer?.drawTo(target, this.output as WebGLRenderTarget | null, scene, camera);
    else this.renderer.render(scene, camera);
    // three resolves after each draw, but only within the scissor.
    this.isUnresolved &&= target.scissorTest;
  }

  protected leave(): void {
    const { renderer, patch } = this;
    patch.ownsCovered = false;
    patch.materials.onNoLight = null;
    patch.materials.pointScale = 1;
    this.allowDiscard?.();
    this.allowDiscard = undefined;
    renderer.setRenderTarget(this.output as WebGLRenderTarget | null);
    renderer.setClearAlpha(renderer.getClearAlpha());
  }

  protected saveDepth(target: WebGLRenderTarget): Texture | null {
    return target.resolveDepthBuffer ? this.keeper.save(this.renderer, target) : null;
  }

  protected runChain(target: WebGLRenderTarget, hasViews: boolean): void {
    const { chain, draws, renderer, patch, isCopied, outputBuffer } = this;
    const { frame } = chain;
    if (this.isUnresolved && target.samples) this.resolve(target);
    frame.color = this.lightOf(target);
    frame.canvasPicture = this.hasPicture ? target.texture : null;
    if (isCopied || this.rendersToTexture) frame.depth = null;
    if (isCopied) {
      draws.clear.target = null;
      renderer.getClearColor(draws.clear.color);
      draws.clear.alpha = renderer.getClearAlpha();
    }
    frame.background.read(backgroundOf(draws.sky ?? frame.scene), draws.clear, !isCopied);
    if (draws.savedDepth === undefined) this.keeper.dropCopy();
    draws.describe(frame, hasViews);
    patch.materials.pointScale = this.scale;
    outputBuffer?.bypass(outputBuffer.hasEffects ? target : null);
    try {
      chain.render(this.gpu);
    } finally {
      patch.materials.pointScale = 1;
      outputBuffer?.bypass(null);
    }
  }

  private lightOf({ textures }: RenderTarget): Texture {
    return textures[this.hasPicture ? LIGHT_TEXTURE : 0];
  }

  /** Draws nothing, after which three resolves the whole target. */
  private resolve(target: WebGLRenderTarget): void {
    const { renderer, gpu } = this;
    const allowDiscard = gpu.keepSamples();
    target.scissorTest = this.isUnresolved = false;
    gpu.begin();
    renderer.setRenderTarget(target);
    renderer.render(this.nothing, this.anyCamera);
    gpu.end();
    allowDiscard?.();
  }
}
