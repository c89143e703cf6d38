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
import { canvasColorSpace, gamutOf } from '../color-spaces.js';
import type { CanvasAbility, EffectCode, Format, Gpu, Linked, Program, Size, Mask } from '../gpu.js';
import { isSwiftShader } from '../gl-driver.js';
import { keepSamples } from '../keep-samples.js';
import { requireThree } from '../requirements.js';
import type { ImportedCode } from '../shader.js';
import { blendingOf, Shapes } from '../shapes.js';
import { drawBareScene, sceneTargetOptions, targetOptions, viewportSizeOf } from '../targets.js';
import { writeGlsl } from './glsl-program.js';
import { importGlslEffect } from './import-effect.js';
import { keepDepth, patchForMask, WEBGL_INTERNALS } from './internals.js';
import { RendererTap } from './renderer-tap.js';

/** What `enableHdrCanvas` found for each renderer. */
export const canvasAbilities = new WeakMap<WebGLRenderer, CanvasAbility>();

const PLAIN_CANVAS: CanvasAbility = {
  extended: false,
  reason: 'The WebGL canvas is 8-bit. Call enableHdrCanvas(renderer).',
};

/** Calls `use` while the objects wear other materials. */
function withMaterials<T>(root: Object3D, replace: ((material: Material) => Material) | null, use: () => T): T {
  const worn = new Map<Mesh, Mesh['material']>();
  if (replace)
    root.traverse(
      (object) => (object as Partial<Mesh>).material && worn.set(object as Mesh, (object as Mesh).material),
    );
  for (const [mesh, material] of worn)
    mesh.material = Array.isArray(material) ? material.map(replace!) : replace!(material);
  try {
    return use();
  } finally {
    for (const [mesh, material] of worn) mesh.material = material;
  }
}

/** `Gpu` on three's `WebGLRenderer`. */
export class WebGlGpu implements Gpu {
  readonly backend = 'webgl';
  readonly yDown = false;
  readonly hasColorSpaces: boolean;
  readonly overflowsToNan: boolean;
  generation = 0;
  layer = 0;

  private allowDiscard?: () => void;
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

  constructor(readonly renderer: WebGLRenderer) {
    requireThree('webgl', 168, renderer, WEBGL_INTERNALS);
    this.overflowsToNan = isSwiftShader(this.gl);
    this.hasColorSpaces = 'drawingBufferColorSpace' in Object.getPrototypeOf(renderer.getContext());
    this.mesh.frustumCulled = false;
    renderer.domElement.addEventListener('webglcontextrestored', this.onRestored);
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
      ...writeGlsl(linked),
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

  compileFrame(drawFrame: () => void, drawsScenes: boolean): Promise<unknown> {
    const { renderer } = this;
    const observer = {};
    const tap = RendererTap.join(renderer, observer);
    // Even where nothing compiles in the background, a loading screen gets its turn to be painted.
    const compiling: unknown[] = [new Promise((resolve) => setTimeout(resolve, 10))];
    tap.divert = (object, camera) => {
      if (
        drawsScenes &&
        !(object as Partial<Mesh<never, Material>>).material?.name?.startsWith('hdr.') &&
        renderer.getRenderTarget()
      )
        return false;
      // Without the extension, compileAsync warns and has nothing to wait for.
      const method = renderer.extensions.has('KHR_parallel_shader_compile') ? 'compileAsync' : 'compile';
      compiling.push(withMaterials<unknown>(object, tap.standInFor, () => renderer[method](object, camera)));
      return true;
    };
    try {
      drawFrame();
    } finally {
      tap.divert = null;
      tap.leave(observer);
    }
    return Promise.all(compiling);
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

  maskOf(material: Material, mask: Mask): object {
    return patchForMask(material, mask);
  }

  drawScene(scene: Object3D, camera: Camera, target: RenderTarget, clear: boolean): void {
    const { renderer } = this;
    const { autoUpdate } = renderer.shadowMap;
    renderer.shadowMap.autoUpdate = false;
    keepDepth(renderer, target as WebGLRenderTarget);
    renderer.setRenderTarget(target as WebGLRenderTarget);
    try {
      drawBareScene(renderer, scene, camera, clear);
    } finally {
      renderer.shadowMap.autoUpdate = autoUpdate;
    }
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
    this.allowDiscard = keepSamples(this.gl);
  }

  end(): void {
    const { renderer, saved } = this;
    renderer.setRenderTarget(saved.target, saved.face, saved.level);
    renderer.autoClear = saved.autoClear;
    renderer.toneMapping = saved.toneMapping;
    renderer.xr.enabled = saved.xr;
    this.allowDiscard?.();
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
    this.renderer.domElement.removeEventListener('webglcontextrestored', this.onRestored);
  }
}
