import { positionGeometry, uniform, uniformTexture, varying, vec2, vec4 } from 'three/tsl';
import {
  ColorManagement,
  Mesh,
  NoBlending,
  NodeMaterial,
  NoToneMapping,
  OrthographicCamera,
  RenderTarget,
  RGBFormat,
  SRGBColorSpace,
  Texture,
  UnsignedInt101111Type,
  type Node,
  type ToneMapping,
  type WebGPURenderer,
} from 'three/webgpu';
import type { Gamut } from '../color/gamut.js';
import { canvasColorSpace } from './color-spaces.js';
import type { CanvasAbility, Format, Gpu, Program } from './gpu.js';
import type { Kernel } from './kernel.js';
import { describeCanvas, nativeContext, type NativeContext } from './node-canvas.js';
import { createTriangle, targetOptions } from './targets.js';

/** A `.frag` file, turned into TSL at build time. */
export type NodeKernel = (
  inputs: Record<string, unknown>,
  options: Kernel['options'],
) => { main(uv: Node): Node; once?: () => Node<'vec4'> };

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
  readonly yDown = true;
  readonly packed: boolean;
  readonly generation = 0;
  readonly hasColorSpaces: boolean;
  readonly canvasAbility: CanvasAbility;
  outputColorSpace: string = SRGBColorSpace;

  private readonly context: NativeContext;
  private readonly geometry = createTriangle();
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
    xr: false,
  };

  constructor(
    readonly renderer: WebGPURenderer,
    private readonly kernels: Record<string, NodeKernel>,
  ) {
    this.context = nativeContext(renderer);
    this.backend = this.context.gl ? 'webgl' : 'webgpu';
    this.packed = this.context.gl?.getExtension('EXT_color_buffer_float') === null;
    this.hasColorSpaces = !this.context.gl || 'drawingBufferColorSpace' in Object.getPrototypeOf(this.context.gl);
    this.canvasAbility = describeCanvas(renderer);
  }

  get canvas(): Gpu['canvas'] {
    return this.renderer.domElement;
  }

  get exposure(): number {
    return this.renderer.toneMappingExposure;
  }

  get transparent(): boolean {
    return this.renderer.getClearAlpha() < 1;
  }

  get depthEncoding(): Gpu['depthEncoding'] {
    return this.renderer.logarithmicDepthBuffer ? 'log-near' : 'projected';
  }

  decodesSrgb(texture: Texture): boolean {
    return texture.colorSpace === SRGBColorSpace;
  }

  createTarget(label: string, format: Format, filtered: boolean): RenderTarget {
    const options = targetOptions(format, filtered);
    const small = format === 'glow' && (this.context.device?.features.has('rg11b10ufloat-renderable') ?? true);
    const target = new RenderTarget(
      1,
      1,
      small ? { ...options, format: RGBFormat, type: UnsignedInt101111Type } : options,
    );
    target.texture.name = label;
    return target;
  }

  compile(kernel: Kernel): Program {
    const options = { ...kernel.options };
    const cells = Object.values(kernel.uniforms);
    const builds = new Map<number, Program>();
    return {
      draw: (target) => {
        let traits = 0;
        for (const { value } of cells)
          if (value instanceof Texture) traits = (traits * 31 + samplingTraits(value)) % 2 ** 40;
        if (!builds.has(traits)) builds.set(traits, this.build(kernel, options));
        builds.get(traits)?.draw(target);
      },
      dispose: () => builds.forEach((build) => build.dispose()),
    };
  }

  private build({ name, uniforms }: Kernel, options: Kernel['options']): Program {
    const inputs: Record<string, unknown> = {};
    const links = Object.entries(uniforms).map(([key, cell]) => {
      const isTexture = cell.value === null || cell.value instanceof Texture;
      const node: { value: unknown } = isTexture
        ? uniformTexture((cell.value as Texture | null) ?? this.placeholder)
        : uniform(cell.value as number);
      inputs[key] = node;
      return { cell, node };
    });
    const { main, once } = this.kernels[name](inputs, options);
    if (once) inputs.perDraw = varying(once()).setInterpolation('flat', 'either');

    const material = new NodeMaterial();
    Object.assign(material, {
      name: `hdr.${name}`,
      blending: NoBlending,
      depthTest: false,
      depthWrite: false,
      fog: false,
    });
    material.vertexNode = vec4(positionGeometry.xy, 0, 1);
    material.fragmentNode = main(varying(positionGeometry.xy.mul(vec2(0.5, -0.5)).add(0.5)));
    // Marked as a quad, it is drawn to the canvas without multisampling.
    const mesh = Object.assign(new Mesh(this.geometry, material), {
      name: material.name,
      frustumCulled: false,
      isQuadMesh: true,
    });

    return {
      draw: (target) => {
        for (const { cell, node } of links) node.value = cell.value ?? this.placeholder;
        this.renderer.setRenderTarget(target);
        this.renderer.render(mesh, this.camera);
      },
      dispose: () => material.dispose(),
    };
  }

  tagCanvas(gamut: Gamut): void {
    if (gamut === this.canvasGamut) return;
    this.canvasGamut = gamut;
    const { gl, canvas } = this.context;
    const configuration = canvas?.getConfiguration();
    if (gl) gl.drawingBufferColorSpace = canvasColorSpace(gamut);
    else if (configuration) canvas?.configure({ ...configuration, colorSpace: canvasColorSpace(gamut) });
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
    saved.xr = renderer.xr.enabled;
    renderer.setMRT(null);
    renderer.setRenderObjectFunction(null);
    renderer.toneMapping = NoToneMapping;
    renderer.outputColorSpace = ColorManagement.workingColorSpace;
    renderer.xr.enabled = false;
  }

  end(): void {
    const { renderer, saved } = this;
    renderer.setRenderTarget(saved.target, saved.face, saved.level);
    renderer.setMRT(saved.mrt);
    renderer.setRenderObjectFunction(saved.objectFunction);
    renderer.toneMapping = saved.toneMapping;
    renderer.outputColorSpace = saved.colorSpace;
    renderer.xr.enabled = saved.xr;
  }

  async read(target: RenderTarget): Promise<Float32Array> {
    const { width, height } = target;
    const rgba = (await this.renderer.readRenderTargetPixelsAsync(target, 0, 0, width, height)) as Float32Array;
    // WebGPU pads its rows. On WebGL2, three draws a target upside down.
    const row = 4 * width;
    const stride = rgba.length === row * height ? row : Math.ceil(row / 64) * 64;
    const rows = new Float32Array(row * height);
    for (let y = 0; y < height; y++)
      rows.set(rgba.subarray(y * stride, y * stride + row), row * (this.context.gl ? height - 1 - y : y));
    return rows;
  }

  dispose(): void {
    this.tagCanvas('rec709');
    this.geometry.dispose();
    this.placeholder.dispose();
  }
}
