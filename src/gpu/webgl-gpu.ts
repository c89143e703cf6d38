import {
  GLSL3,
  Mesh,
  NoBlending,
  NoToneMapping,
  OrthographicCamera,
  RawShaderMaterial,
  RGBFormat,
  SRGBColorSpace,
  WebGLRenderTarget,
  type RenderTarget,
  type Texture,
  type ToneMapping,
  type WebGLRenderer,
} from 'three';
import type { Gamut } from '../color/gamut.js';
import { canvasColorSpace, gamutOf } from './color-spaces.js';
import type { CanvasAbility, Format, Gpu, Program } from './gpu.js';
import { OPTION_PATTERN, type Kernel } from './kernel.js';
import { createTriangle, targetOptions } from './targets.js';

/** What `enableHdrCanvas` found for each renderer. */
export const canvasAbilities = new WeakMap<WebGLRenderer, CanvasAbility>();

const PLAIN_CANVAS: CanvasAbility = {
  extended: false,
  reason: 'The WebGL canvas is 8-bit. Call enableHdrCanvas(renderer).',
};

const PRECISION = 'precision highp float;precision highp int;precision highp sampler2D;';
const VERTEX_MAIN = 'in vec3 position;out vec2 vUv;void main(){vUv=position.xy*.5+.5;gl_Position=vec4(position,1);';
const FRAGMENT_MAIN = 'in vec2 vUv;out vec4 fragColor;void main(){fragColor=shadeTexel(vUv);}';

/** `Gpu` on three's `WebGLRenderer`. */
export class WebGlGpu implements Gpu {
  readonly backend = 'webgl';
  readonly yDown = false;
  readonly packed: boolean;
  readonly hasColorSpaces: boolean;
  generation = 0;

  private tagged = false;
  private readonly mesh = new Mesh(createTriangle());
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
    this.packed = !renderer.extensions.has('EXT_color_buffer_float');
    this.hasColorSpaces = 'drawingBufferColorSpace' in Object.getPrototypeOf(renderer.getContext());
    this.mesh.frustumCulled = false;
    renderer.domElement.addEventListener('webglcontextrestored', this.onRestored);
  }

  get canvas(): HTMLCanvasElement {
    return this.renderer.domElement;
  }

  get canvasAbility(): CanvasAbility {
    return canvasAbilities.get(this.renderer) ?? PLAIN_CANVAS;
  }

  get exposure(): number {
    return this.renderer.toneMappingExposure;
  }

  get outputColorSpace(): string {
    return this.renderer.outputColorSpace;
  }

  get transparent(): boolean {
    return this.renderer.getClearAlpha() < 1;
  }

  get depthEncoding(): Gpu['depthEncoding'] {
    return this.renderer.capabilities.logarithmicDepthBuffer ? 'log-1' : 'projected';
  }

  decodesSrgb(texture: Texture): boolean {
    return texture.colorSpace === SRGBColorSpace && !('isVideoTexture' in texture);
  }

  createTarget(label: string, format: Format, filtered: boolean): RenderTarget {
    const target = new WebGLRenderTarget(1, 1, targetOptions(format, filtered));
    target.texture.name = label;
    if (format === 'glow') Object.assign(target.texture, { format: RGBFormat, internalFormat: 'R11F_G11F_B10F' });
    return target;
  }

  compile({ name, glsl, uniforms, options }: Kernel): Program {
    const body = glsl.replace(
      OPTION_PATTERN,
      (_, type: string, option: string) => `const ${type} ${option}=${options[option]};`,
    );
    const material = new RawShaderMaterial({
      name: `hdr.${name}`,
      glslVersion: GLSL3,
      uniforms,
      vertexShader:
        PRECISION +
        (glsl.includes('vec4 once(')
          ? `flat out vec4 perDraw;${body}${VERTEX_MAIN}perDraw=once();}`
          : `${VERTEX_MAIN}}`),
      fragmentShader: `${PRECISION}flat in vec4 perDraw;${body}${FRAGMENT_MAIN}`,
      blending: NoBlending,
      depthTest: false,
      depthWrite: false,
    });
    return {
      draw: (target) => {
        this.mesh.material = material;
        this.renderer.setRenderTarget(target as WebGLRenderTarget | null);
        this.renderer.render(this.mesh, this.camera);
      },
      dispose: () => material.dispose(),
    };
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
  }

  end(): void {
    const { renderer, saved } = this;
    renderer.setRenderTarget(saved.target, saved.face, saved.level);
    renderer.autoClear = saved.autoClear;
    renderer.toneMapping = saved.toneMapping;
    renderer.xr.enabled = saved.xr;
  }

  async read(target: RenderTarget): Promise<Float32Array> {
    const rgba = new Float32Array(4 * target.width * target.height);
    const { width, height } = target;
    await this.renderer.readRenderTargetPixelsAsync(target as WebGLRenderTarget, 0, 0, width, height, rgba);
    return rgba;
  }

  dispose(): void {
    if (this.tagged) this.tagCanvas(gamutOf(this.outputColorSpace));
    this.mesh.geometry.dispose();
    this.renderer.domElement.removeEventListener('webglcontextrestored', this.onRestored);
  }
}
