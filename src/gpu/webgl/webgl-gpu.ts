import {
  FloatType,
  GLSL3,
  Mesh,
  NoToneMapping,
  OrthographicCamera,
  RawShaderMaterial,
  RGBFormat,
  SRGBColorSpace,
  WebGLRenderTarget,
  type Camera,
  type Material,
  type Object3D,
  type RenderTarget,
  type Texture,
  type ToneMapping,
  type WebGLRenderer,
} from 'three';
import type { Gamut } from '../../color/gamut.js';
import { canvasAbilities, type CanvasAbility } from '../canvas-ability.js';
import { canvasColorSpace, gamutOf } from '../color-spaces.js';
import type { CompileRound, EffectCode, Format, Gpu, Linked, Program, Size } from '../gpu.js';
import { DrawHooks } from '../draw-hooks.js';
import { isSwiftShader } from '../gl-driver.js';
import { intercept } from '../intercept.js';
import { keepSamples } from '../keep-samples.js';
import type { MaskedObjects } from '../masked-objects.js';
import { Replacements } from '../replacements.js';
import { SceneInfo } from '../scene-info.js';
import { ShaderLibrary } from '../shader-library.js';
import type { ImportedCode, ShaderCode } from '../shader.js';
import { blendingOf, Shapes } from '../shapes.js';
import { drawBareScene, sceneTargetOptions, targetOptions, viewportSizeOf } from '../targets.js';
import { compileWebGlFrame } from './compile-frame.js';
import { writeGlsl } from './glsl-program.js';
import { importGlslEffect } from './import-effect.js';
import { allowRenderToTexture } from './internals.js';
import { requireWebGlInternals } from './needed-internals.js';
import { WebGlPatch } from './webgl-patch.js';

const PLAIN_CANVAS: CanvasAbility = {
  extended: false,
  reason: 'The WebGL canvas is 8-bit. Call enableHdrCanvas(renderer).',
};

/** `Gpu` on three's `WebGLRenderer`. */
export class WebGlGpu implements Gpu {
  readonly backend = 'webgl';
  readonly shaders = new ShaderLibrary<string>('glsl');
  readonly yDown = false;
  readonly readsDepthBesideStencil = true;
  readonly hasColorSpaces: boolean;
  readonly overflowsToNan: boolean;
  generation = 0;
  layer = 0;

  private joinedPatch?: WebGlPatch;
  private readonly info: SceneInfo;
  private readonly replaced = new Replacements();
  private readonly observer = {};
  private tagged = false;
  private readonly shapes = new Shapes();
  private readonly mesh = new Mesh();
  private readonly camera = new OrthographicCamera();
  private readonly saved = {
    target: null as WebGLRenderTarget | null,
    face: 0,
    level: 0,
    autoClear: true,
    toneMapping: NoToneMapping as ToneMapping,
    xr: false,
  };
  private readonly onRestored = (): void => void this.generation++;

  constructor(
    readonly renderer: WebGLRenderer,
    ...code: ShaderCode[]
  ) {
    for (const each of code) this.shaders.add(each);
    requireWebGlInternals(renderer);
    this.info = new SceneInfo(renderer, 'calls');
    this.overflowsToNan = isSwiftShader(this.gl);
    this.hasColorSpaces = 'drawingBufferColorSpace' in Object.getPrototypeOf(renderer.getContext());
    this.mesh.frustumCulled = false;
    renderer.domElement.addEventListener('webglcontextrestored', this.onRestored);
  }

  /** It is joined when first needed, and left on dispose. */
  get patch(): WebGlPatch {
    return (this.joinedPatch ??= WebGlPatch.join(this.renderer, this.observer));
  }

  get canvas(): HTMLCanvasElement {
    return this.renderer.domElement;
  }

  get canvasAbility(): CanvasAbility {
    return canvasAbilities.get(this.renderer) ?? PLAIN_CANVAS;
  }

  private get gl(): WebGL2RenderingContext {
    return this.renderer.getContext() as WebGL2RenderingContext;
  }

  get maxTextureSize(): number {
    return this.renderer.capabilities.maxTextureSize;
  }

  get toneMapping(): number {
    return this.renderer.toneMapping;
  }

  get onlyCompiles(): boolean {
    return DrawHooks.of(this.renderer).areReplaced;
  }

  get exposure(): number {
    return this.renderer.toneMappingExposure;
  }

  get outputColorSpace(): string {
    return this.renderer.outputColorSpace;
  }

  get depthEncoding(): Gpu['depthEncoding'] {
    return this.renderer.capabilities.logarithmicDepthBuffer ? 'log-1' : 'projected';
  }

  packs(format: 'half' | 'float'): boolean {
    const { extensions } = this.renderer;
    return !(
      extensions.has('EXT_color_buffer_float') ||
      (format === 'half' && extensions.has('EXT_color_buffer_half_float'))
    );
  }

  viewportSize(target: RenderTarget | null): Readonly<Size> {
    return viewportSizeOf(this.renderer, target);
  }

  decodesSrgb(texture: Texture): boolean {
    return texture.colorSpace === SRGBColorSpace && !('isVideoTexture' in texture);
  }

  createTarget(label: string, format: Format, filtered: boolean): RenderTarget {
    const target = new WebGLRenderTarget(1, 1, targetOptions(format, filtered));
    target.texture.name = label;
    if (format === 'glow' && !this.packs('float'))
      Object.assign(target.texture, { format: RGBFormat, internalFormat: 'R11F_G11F_B10F' });
    return target;
  }

  compile(linked: Linked): Program {
    const material = new RawShaderMaterial({
      ...writeGlsl(linked, this.shaders),
      name: linked.name,
      glslVersion: GLSL3,
      uniforms: Object.assign(
        {},
        linked.uniforms,
        ...linked.files.map(({ imported }) => imported?.uniforms),
      ) as Linked['uniforms'],
      ...blendingOf(linked.scatters),
    });
    return {
      draw: (target, _, count) => {
        const { renderer, mesh, camera } = this;
        mesh.material = material;
        mesh.geometry = this.shapes.take(linked.scatters, count);
        renderer.setRenderTarget(target as WebGLRenderTarget | null);
        if (linked.scatters) drawBareScene(renderer, mesh, camera, true);
        else renderer.render(mesh, camera);
        return true;
      },
      dispose: () => material.dispose(),
    };
  }

  importEffect(name: string, code: EffectCode, fail: (cause: string) => void): ImportedCode {
    return importGlslEffect(this.gl, name, code, fail);
  }

  compileFrame(drawFrame: () => void, round: CompileRound): Promise<unknown> {
    return compileWebGlFrame(this.renderer, this.patch.materials, drawFrame, round);
  }

  createSceneTarget(label: string, format: Format, samples: number, stencil: boolean): RenderTarget {
    const target = new WebGLRenderTarget(
      1,
      1,
      sceneTargetOptions(format, samples, stencil, this.renderer.capabilities.reversedDepthBuffer),
    );
    target.texture.name = label;
    return target;
  }

  drawScene(scene: Object3D, camera: Camera, target: RenderTarget, clear: boolean, masks?: MaskedObjects): void {
    const { renderer, replaced } = this;
    const { materials } = this.patch;
    const allowDiscard = this.keepSamples();
    replaced.replace(renderer.shadowMap, 'autoUpdate', false);
    replaced.replace(materials, 'layer', target);
    replaced.replace(materials, 'masks', masks ?? null);
    // A mask shows nothing of what is behind glass, so three's picture of that can be one pixel high.
    if (masks) replaced.replace(renderer, 'transmissionResolutionScale', 1.5 / Math.min(target.width, target.height));
    allowRenderToTexture(renderer, target, false);
    renderer.setRenderTarget(target as WebGLRenderTarget);
    try {
      drawBareScene(renderer, scene, camera, clear);
    } finally {
      replaced.restore();
      allowDiscard?.();
    }
  }

  watchDraws(see: (object: Object3D, material: Material) => void): () => void {
    return intercept(this.renderer, 'renderBufferDirect', (draw) => (...parts) => {
      see(parts[4], parts[3]);
      draw.apply(this.renderer, parts);
    });
  }

  keepSamples(): (() => void) | undefined {
    return keepSamples(this.gl);
  }

  tagCanvas(gamut: Gamut): void {
    const gl = this.renderer.getContext();
    if (gl.drawingBufferColorSpace === canvasColorSpace(gamut)) return;
    gl.drawingBufferColorSpace = canvasColorSpace(gamut);
    this.tagged = true;
  }

  begin(): void {
    const { renderer, saved } = this;
    saved.target = renderer.getRenderTarget();
    saved.face = renderer.getActiveCubeFace();
    saved.level = renderer.getActiveMipmapLevel();
    saved.autoClear = renderer.autoClear;
    saved.xr = renderer.xr.enabled;
    saved.toneMapping = renderer.toneMapping;
    renderer.toneMapping = NoToneMapping;
    renderer.autoClear = renderer.xr.enabled = false;
    this.info.save();
  }

  end(): void {
    const { renderer, saved } = this;
    renderer.setRenderTarget(saved.target, saved.face, saved.level);
    renderer.autoClear = saved.autoClear;
    renderer.toneMapping = saved.toneMapping;
    renderer.xr.enabled = saved.xr;
    this.info.restore();
  }

  async read(target: RenderTarget): Promise<Float32Array> {
    const { width, height, texture } = target;
    const rgba = new (texture.type === FloatType ? Float32Array : Uint8Array)(4 * width * height);
    await this.renderer.readRenderTargetPixelsAsync(target as WebGLRenderTarget, 0, 0, width, height, rgba);
    return rgba instanceof Float32Array ? rgba : Float32Array.from(rgba);
  }

  dispose(): void {
    if (this.tagged) this.tagCanvas(gamutOf(this.outputColorSpace));
    this.shapes.dispose();
    this.joinedPatch?.leave(this.observer);
    this.joinedPatch = undefined;
    this.renderer.domElement.removeEventListener('webglcontextrestored', this.onRestored);
  }
}
