import { Matrix3, Vector2, Vector3, Vector4, type RenderTarget, type Texture } from 'three';
import type { Matrix } from '../color/matrix.js';
import type { Gpu, KernelSource, Program } from './gpu.js';
import { Surface } from './surface.js';

export type UniformValue = number | Vector2 | Vector3 | Vector4 | Matrix3 | Texture | null;

const BLANK: Record<string, () => UniformValue> = {
  float: () => 0,
  vec2: () => new Vector2(),
  vec3: () => new Vector3(),
  vec4: () => new Vector4(),
  mat3: () => new Matrix3(),
  sampler2D: () => null,
};

export const OPTION_PATTERN = /option (bool|int) (\w+);/g;

/** A full-screen shader with its inputs. Each combination of options is compiled on first use, and kept. */
export class Kernel {
  readonly name: string;
  readonly glsl: string;
  readonly uniforms: Record<string, { value: UniformValue }> = {};
  readonly options: Record<string, number | boolean> = {};
  private readonly programs = new Map<string, Program>();
  private program?: Program;

  constructor(
    private readonly gpu: Gpu,
    source: KernelSource,
  ) {
    this.name = source.name;
    this.glsl = [...new Set(source.chunks)].join('');
    for (const [, type, name] of this.glsl.matchAll(/uniform (\w+) (\w+);/g))
      this.uniforms[name] = { value: BLANK[type]() };
    for (const [, type, name] of this.glsl.matchAll(OPTION_PATTERN)) this.options[name] = type === 'int' ? 0 : false;
    this.option('Y_DOWN', gpu.yDown).option('PACKED', gpu.packed);
  }

  /** Sets a compile-time constant. Never tie one to a slider. */
  option(name: string, value: number | boolean): this {
    if (this.options[name] !== value) this.program = undefined;
    this.options[name] = value;
    return this;
  }

  set(name: string, x: number, y = 0, z = 0, w = 0): this {
    const uniform = this.uniforms[name];
    if (typeof uniform.value === 'number') uniform.value = x;
    else (uniform.value as Vector4).set(x, y, z, w);
    return this;
  }

  matrix(name: string, rows: Matrix): this {
    const { elements } = this.uniforms[name].value as Matrix3;
    for (let i = 0; i < 9; i++) elements[i] = rows[i % 3][Math.floor(i / 3)];
    return this;
  }

  texture(name: string, source: Texture | Surface | null): this {
    this.uniforms[name].value = source instanceof Surface ? source.target.texture : source;
    return this;
  }

  /** Draws to one of our surfaces, to a target of the host's, or to the canvas. */
  draw(destination: Surface | RenderTarget | null): void {
    const ours = destination instanceof Surface;
    const size = destination ?? this.gpu.canvas;
    this.option('PACK_OUTPUT', ours && this.gpu.packed).set('targetSize', size.width, size.height);
    if (!this.program) {
      const key = Object.values(this.options).join();
      this.program = this.programs.get(key) ?? this.gpu.compile(this);
      this.programs.set(key, this.program);
    }
    this.program.draw(ours ? destination.target : destination);
  }

  dispose(): void {
    for (const program of this.programs.values()) program.dispose();
    this.programs.clear();
    this.program = undefined;
  }
}
