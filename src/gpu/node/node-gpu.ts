import {
  ColorManagement,
  DoubleSide,
  Mesh,
  NodeMaterial,
  NoToneMapping,
  OrthographicCamera,
  RenderTarget,
  RGBFormat,
  SRGBColorSpace,
  Texture,
  UnsignedInt101111Type,
  type Camera,
  type Material,
  type Object3D,
  type ToneMapping,
  type WebGPURenderer,
} from 'three/webgpu';
import type { Gamut } from '../../color/gamut.js';
import type { CanvasAbility } from '../canvas-ability.js';
import { canvasColorSpace } from '../color-spaces.js';
import type { CompileRound, EffectCode, Format, Gpu, Linked, Program, Size } from '../gpu.js';
import { DrawHooks } from '../draw-hooks.js';
import { isSwiftShader } from '../gl-driver.js';
import { intercept } from '../intercept.js';
import { keepSamples } from '../keep-samples.js';
import type { MaskedObjects } from '../masked-objects.js';
import { threeIsAtLeast } from '../requirements.js';
import { SceneInfo } from '../scene-info.js';
import { ShaderLibrary } from '../shader-library.js';
import type { ImportedCode, ShaderCode } from '../shader.js';
import { blendingOf, Shapes } from '../shapes.js';
import { drawBareScene, sceneTargetOptions, targetOptions, viewportSizeOf } from '../targets.js';
import { compileNodeFrame } from './compile-frame.js';
import { importNodeEffect } from './import-effect.js';
import { allowRenderToTexture, describeCanvas, nativeContext, type NativeContext } from './internals.js';
import { requireCompileInternals, requireNodeInternals } from './needed-internals.js';
import { buildNodes, type NodeShader } from './node-program.js';
import { NodePatch } from './node-patch.js';

/** What a node material's code depends on in a texture: a change in any of it needs a new build. */
function samplingTraits(texture: Texture): number {
  const samples = texture.renderTarget?.samples ?? 0;
  return (
    (((texture.type * 7 + texture.minFilter) * 7 + texture.magFilter) * 7 + texture.format) * 7 +
    samples +
    ('isVideoTexture' in texture ? 0.5 : 0)
  );
}

/** `Gpu` on three's `WebGPURenderer`, with either of its back ends. */
export class NodeGpu implements Gpu {
  readonly backend: Gpu['backend'];
  readonly shaders = new ShaderLibrary<NodeShader>('tsl');
  readonly yDown = true;
  readonly generation = 0;
  readonly hasColorSpaces: boolean;
  readonly canvasAbility: CanvasAbility;
  readonly maxTextureSize: number;
  readonly overflowsToNan: boolean;
  readonly readsDepthBesideStencil: boolean;
  outputColorSpace: string = SRGBColorSpace;
  toneMapping: number = NoToneMapping;
  layer = 0;

  /** What the frame that is being compiled waits for. */
  private pending: Promise<unknown>[] | null = null;
  private readonly info: SceneInfo;
  private readonly context: NativeContext;
  private readonly hasFloat: boolean;
  private readonly hasHalf: boolean;
  private readonly shapes = new Shapes();
  private readonly camera = new OrthographicCamera();
  private readonly placeholder = new Texture();
  private canvasGamut: Gamut = 'rec709';
  private readonly saved = {
    target: null as RenderTarget | null,
    face: 0,
    level: 0,
    mrt: null as ReturnType<WebGPURenderer['getMRT']> | null,
    objectFunction: null as ReturnType<WebGPURenderer['getRenderObjectFunction']>,
    toneMapping: NoToneMapping as ToneMapping,
    colorSpace: '',
    autoClear: true,
    xr: false,
  };

  constructor(
    readonly renderer: WebGPURenderer,
    ...code: ShaderCode[]
  ) {
    if (!renderer.initialized) throw new Error('The renderer is not ready. Call await renderer.init() first.');
    for (const each of code) this.shaders.add(each);
    requireNodeInternals(renderer);
    this.info = new SceneInfo(renderer, 'drawCalls', 'frameCalls');
    const { gl, device } = (this.context = nativeContext(renderer));
    this.maxTextureSize = (gl?.getParameter(gl.MAX_TEXTURE_SIZE) ?? device?.limits.maxTextureDimension2D) as number;
    this.overflowsToNan = gl ? isSwiftShader(gl) : device?.adapterInfo?.architecture === 'swiftshader';
    this.backend = this.context.gl ? 'webgl' : 'webgpu';
    this.readsDepthBesideStencil = !!gl || threeIsAtLeast(187);
    this.hasFloat = this.context.gl?.getExtension('EXT_color_buffer_float') !== null;
    this.hasHalf = this.hasFloat || this.context.gl?.getExtension('EXT_color_buffer_half_float') !== null;
    this.hasColorSpaces = !this.context.gl || 'drawingBufferColorSpace' in Object.getPrototypeOf(this.context.gl);
    this.canvasAbility = describeCanvas(renderer);
  }

  get canvas(): HTMLCanvasElement {
    return this.renderer.domElement;
  }

  get onlyCompiles(): boolean {
    return DrawHooks.of(this.renderer).areReplaced;
  }

  get exposure(): number {
    return this.renderer.toneMappingExposure;
  }

  get depthEncoding(): Gpu['depthEncoding'] {
    return this.renderer.logarithmicDepthBuffer ? 'log-near' : 'projected';
  }

  packs(format: 'half' | 'float'): boolean {
    return !(format === 'half' ? this.hasHalf : this.hasFloat);
  }

  viewportSize(target: RenderTarget | null): Readonly<Size> {
    return viewportSizeOf(this.renderer, target);
  }

  decodesSrgb(texture: Texture): boolean {
    return texture.colorSpace === SRGBColorSpace;
  }

  createTarget(label: string, format: Format, filtered: boolean): RenderTarget {
    const options = targetOptions(format, filtered);
    const small = format === 'glow' && (this.context.device?.features.has('rg11b10ufloat-renderable') ?? this.hasFloat);
    const target = new RenderTarget(
      1,
      1,
      small ? { ...options, format: RGBFormat, type: UnsignedInt101111Type } : options,
    );
    target.texture.name = label;
    return target;
  }

  compile(linked: Linked): Program {
    const cells = Object.values(linked.uniforms);
    const builds = new Map<number, Program>();
    return {
      draw: (target, replacesAll, count) => {
        let traits = 0;
        for (const { value } of cells)
          if (value instanceof Texture) traits = (traits * 31 + samplingTraits(value)) % 2 ** 40;
        if (!builds.has(traits)) builds.set(traits, this.build(linked));
        return (builds.get(traits) as Program).draw(target, replacesAll, count);
      },
      dispose: () => builds.forEach((build) => build.dispose()),
    };
  }

  private build(linked: Linked): Program {
    const { vertexNode, fragmentNode, update } = buildNodes(linked, this.shaders, this.placeholder);
    const material = Object.assign(new NodeMaterial(), {
      name: linked.name,
      vertexNode,
      fragmentNode,
      side: DoubleSide,
      ...blendingOf(linked.scatters),
      fog: false,
    });
    // Marked as a quad, it is drawn to the canvas without multisampling.
    const mesh = Object.assign(new Mesh(undefined, material), {
      name: material.name,
      frustumCulled: false,
      isQuadMesh: true,
    });

    return {
      draw: (target, replacesAll, count) => {
        update();
        mesh.geometry = this.shapes.take(linked.scatters, count);
        // A clear would wipe the whole target, whatever the scissor says.
        this.renderer.autoClear = replacesAll;
        this.renderer.setRenderTarget(target, this.layer);
        const { render } = this.renderer.info;
        const { drawCalls } = render;
        if (linked.scatters) drawBareScene(this.renderer, mesh, this.camera, true);
        else this.renderer.render(mesh, this.camera);
        // three skips a draw whose pipeline `compileAsync` is still making.
        return render.drawCalls > drawCalls;
      },
      dispose: () => material.dispose(),
    };
  }

  importEffect(name: string, code: EffectCode, fail: (cause: string) => void): ImportedCode {
    return importNodeEffect(this.renderer, name, code, fail, this.pending);
  }

  compileFrame(drawFrame: () => void, round: CompileRound): Promise<unknown> {
    requireCompileInternals(this.renderer);
    const pending = (this.pending = []);
    try {
      compileNodeFrame(this.renderer, drawFrame, round, pending);
    } finally {
      this.pending = null;
    }
    return Promise.all(pending);
  }

  createSceneTarget(label: string, format: Format, samples: number, stencil: boolean): RenderTarget {
    const target = new RenderTarget(
      1,
      1,
      sceneTargetOptions(format, samples, stencil, this.renderer.reversedDepthBuffer),
    );
    target.texture.name = label;
    return allowRenderToTexture(target, false);
  }

  drawScene(scene: Object3D, camera: Camera, target: RenderTarget, clear: boolean, masks?: MaskedObjects): void {
    const { renderer } = this;
    const patch = NodePatch.join(renderer);
    const mark = patch.scalePoints();
    const allowDiscard = this.keepSamples();
    patch.draws.layer = target;
    patch.draws.masks = masks ?? null;
    renderer.setRenderTarget(target);
    try {
      drawBareScene(renderer, scene, camera, clear);
    } finally {
      patch.draws.layer = patch.draws.masks = null;
      patch.endScene(mark);
      patch.leave();
      allowDiscard?.();
    }
  }

  watchDraws(see: (object: Object3D, material: Material) => void): () => void {
    return intercept(this.renderer, 'renderObject', (draw) => (...parts) => {
      see(parts[0], parts[4]);
      draw.apply(this.renderer, parts);
    });
  }

  keepSamples(): (() => void) | undefined {
    return keepSamples(this.context.gl);
  }

  tagCanvas(gamut: Gamut): void {
    // three configures the canvas anew when its size is set, even to the same size, and that drops the tag.
    if (gamut === 'rec709' && this.canvasGamut === gamut) return;
    this.canvasGamut = gamut;
    const colorSpace = canvasColorSpace(gamut);
    const { gl, canvas } = nativeContext(this.renderer);
    const configuration = canvas?.getConfiguration?.();
    if (gl && this.hasColorSpaces && gl.drawingBufferColorSpace !== colorSpace) gl.drawingBufferColorSpace = colorSpace;
    if (configuration && configuration.colorSpace !== colorSpace) canvas?.configure({ ...configuration, colorSpace });
  }

  begin(): void {
    const { renderer, saved } = this;
    saved.target = renderer.getRenderTarget();
    saved.face = renderer.getActiveCubeFace();
    saved.level = renderer.getActiveMipmapLevel();
    saved.mrt = renderer.getMRT();
    saved.objectFunction = renderer.getRenderObjectFunction();
    saved.toneMapping = renderer.toneMapping;
    saved.colorSpace = renderer.outputColorSpace;
    saved.autoClear = renderer.autoClear;
    saved.xr = renderer.xr.enabled;
    renderer.setMRT(null);
    renderer.setRenderObjectFunction(null);
    renderer.toneMapping = NoToneMapping;
    renderer.outputColorSpace = ColorManagement.workingColorSpace;
    renderer.xr.enabled = false;
    this.info.save();
  }

  end(): void {
    const { renderer, saved } = this;
    renderer.setRenderTarget(saved.target, saved.face, saved.level);
    renderer.setMRT(saved.mrt);
    renderer.setRenderObjectFunction(saved.objectFunction);
    renderer.toneMapping = saved.toneMapping;
    renderer.outputColorSpace = saved.colorSpace;
    renderer.autoClear = saved.autoClear;
    renderer.xr.enabled = saved.xr;
    this.info.restore();
  }

  async read(target: RenderTarget): Promise<Float32Array> {
    const { width, height } = target;
    const rgba = (await this.renderer.readRenderTargetPixelsAsync(target, 0, 0, width, height)) as Float32Array;
    // WebGPU pads its rows. On WebGL2, three draws a target upside down.
    const row = 4 * width;
    const stride =
      rgba.length === row * height
        ? row
        : (Math.ceil((row * rgba.BYTES_PER_ELEMENT) / 256) * 256) / rgba.BYTES_PER_ELEMENT;
    const rows = new Float32Array(row * height);
    for (let y = 0; y < height; y++)
      rows.set(rgba.subarray(y * stride, y * stride + row), row * (this.context.gl ? height - 1 - y : y));
    return rows;
  }

  dispose(): void {
    this.tagCanvas('rec709');
    this.shapes.dispose();
    this.placeholder.dispose();
  }
}
