// Gives a material further programs, and leaves the material as it is. three keeps a program for each output colour space
// of a material, and handles `onBeforeCompile` and uniforms for all of them. So each variant has a colour space of its
// own, which is another name for the real one, and its text is extended on the way to the driver.
import { ColorManagement, NoToneMapping, type Material, type RenderTarget, type WebGLRenderer } from 'three';
import { isLinear } from '../color-spaces.js';
import { compileErrorOf } from '../gl-driver.js';
import { intercept } from '../intercept.js';
import { Replacements } from '../replacements.js';
import { forgetProgram, programOf } from './internals.js';
import { isGlsl1, toGlsl3, withLight, withMask, withPointScale } from './material-glsl.js';

/** A variant is a sum of these. */
export const Variant = { none: 0, light: 1, mask: 2, pointScale: 4 };

/** three writes this into each shader that is not raw. */
const NOT_RAW = '#define texture2D texture';

const aliases: Record<string, string[] | undefined> = {};

/** r168 and r169 know no further colour spaces. */
const hasAliases = (): boolean => 'define' in ColorManagement;

function aliasOf(colorSpace: string, variant: number): string {
  const names = (aliases[colorSpace] ??= []);
  if (!names[variant]) {
    names[variant] = `${colorSpace}-hdr${variant}`;
    ColorManagement.define?.({ [names[variant]]: ColorManagement.spaces[colorSpace] });
  }
  return names[variant];
}

/** For each fragment shader that was asked for as a variant. They outlive a patch, as three keeps them. */
const made = new WeakMap<WebGLShader, { variant: number; isExtended: boolean }>();

export class ProgramVariants {
  /** Of the draw that is under way. */
  private readonly current = { variant: Variant.none, material: null as Material | null, colorSpace: '' };
  /** Waits for its fragment shader, which decides whether both go over to GLSL 3. */
  private vertex?: [shader: WebGLShader, source: string];
  private readonly replaced = new Replacements();

  constructor(private readonly renderer: WebGLRenderer) {}

  get isOn(): boolean {
    return this.current.variant !== Variant.none;
  }

  /** Returns the function that takes the wrapper off. */
  wrap(): () => void {
    const gl = this.renderer.getContext() as WebGL2RenderingContext;
    return intercept(gl, 'shaderSource', (setSource) => (shader, source) => {
      setSource.call(gl, shader, this.isOn ? this.extend(gl, shader, source) : source);
    });
  }

  /**
   * Until `end` is given the result, draws to the current target use this variant. With no material, it is for
   * `renderer.compile`, and raw shaders are left out.
   */
  begin(variant: number, material: Material | null): number {
    const { renderer, replaced, current } = this;
    const { mark } = replaced;
    replaced.replace(current, 'variant', variant);
    if (!variant) return mark;

    const target = renderer.getRenderTarget() as RenderTarget & { isXRRenderTarget?: boolean };
    const colorSpace = target.isXRRenderTarget ? target.texture.colorSpace : ColorManagement.workingColorSpace;
    const alias = aliasOf(colorSpace, variant);
    const isRaw = !!material && 'isRawShaderMaterial' in material;
    replaced.replace(current, 'material', material);
    replaced.replace(current, 'colorSpace', colorSpace);
    if (hasAliases()) {
      // three reads the colour space of a headset's target alone, and also tone maps for that.
      if (!target.isXRRenderTarget) replaced.replace(renderer, 'toneMapping', NoToneMapping);
      replaced.replace(target, 'isXRRenderTarget', true);
      replaced.replace(target.texture, 'colorSpace', alias);
    } else {
      // Each program's key also has the renderer's own colour space, which means nothing else for a target.
      replaced.replace(renderer as unknown as { _outputColorSpace: string }, '_outputColorSpace', alias);
    }
    // The key of a raw shader has no colour space in it.
    if (isRaw) {
      const key = material.customProgramCacheKey() + alias;
      replaced.replace(material, 'customProgramCacheKey', () => key);
    }
    if (material && (isRaw || !hasAliases()) && this.madeFor(material)?.variant !== variant)
      forgetProgram(renderer, material);
    return mark;
  }

  end(mark: number): void {
    // Where three cannot tell the variants apart, it would go on with this one. A second output does no harm.
    const { variant, material } = this.current;
    if (variant > Variant.light && material && !hasAliases()) forgetProgram(this.renderer, material);
    this.replaced.restore(mark);
  }

  /** Whether the material's current program has what its variant asks for. */
  isExtended(material: Material): boolean {
    return this.isOn && !!this.madeFor(material)?.isExtended;
  }

  private madeFor(material: Material): ReturnType<typeof made.get> {
    return made.get(programOf(this.renderer, material)?.fragmentShader as WebGLShader);
  }

  private extend(gl: WebGL2RenderingContext, shader: WebGLShader, source: string): string {
    const { variant, material } = this.current;
    if (!material && !source.includes(NOT_RAW)) return source;
    if (gl.getShaderParameter(shader, gl.SHADER_TYPE) === gl.VERTEX_SHADER) {
      this.vertex = [shader, variant & Variant.pointScale ? withPointScale(source) : source];
      return this.vertex[1];
    }
    let extended: string | null = source;
    if (variant & Variant.mask) extended = withMask(source);
    else if (variant & Variant.light) extended = this.addLight(gl, source);
    made.set(shader, { variant, isExtended: !!extended });
    return extended ?? source;
  }

  private addLight(gl: WebGL2RenderingContext, source: string): string | null {
    const linear = isLinear(this.current.colorSpace);
    if (!isGlsl1(source)) return withLight(source, linear);
    const [vertexShader, vertexSource] = this.vertex as [WebGLShader, string];
    const vertex = toGlsl3(vertexSource, true);
    const fragment = withLight(toGlsl3(source, false), linear);
    // These shaders are our own, and go to the driver as they are.
    const mark = this.begin(Variant.none, null);
    const compiles = !!fragment && !compileErrorOf(gl, fragment) && !compileErrorOf(gl, vertex, gl.VERTEX_SHADER);
    if (compiles) {
      gl.shaderSource(vertexShader, vertex);
      gl.compileShader(vertexShader);
    }
    this.end(mark);
    return compiles ? fragment : null;
  }
}
