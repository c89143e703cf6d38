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
  /** Whether any input differs from what the last draw used. */
  changed = true;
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
    if (this.options[name] === value) return this;
    this.options[name] = value;
    this.program = undefined;
    this.changed = true;
    return this;
  }

  set(name: string, x: number, y = 0, z = 0, w = 0): this {
    const { value } = this.uniforms[name];
    if (typeof value === 'number') return this.assign(name, x);
    const vector = value as Vector4;
    this.changed ||= vector.x !== x || vector.y !== y || (vector.z ?? 0) !== z || (vector.w ?? 0) !== w;
    vector.set(x, y, z, w);
    return this;
  }

  vector(name: string, values: readonly number[]): this {
    return this.set(name, values[0], values[1], values[2], values[3]);
  }

  matrix(name: string, rows: Matrix, scale = 1): this {
    const { elements } = this.uniforms[name].value as Matrix3;
    for (let i = 0; i < 9; i++) {
      const element = rows[i % 3][Math.floor(i / 3)] * scale;
      this.changed ||= elements[i] !== element;
      elements[i] = element;
    }
    return this;
  }

  texture(name: string, source: Texture | Surface | null): this {
    return this.assign(name, source instanceof Surface ? source.target.texture : source);
  }

  private assign(name: string, value: UniformValue): this {
    this.changed ||= this.uniforms[name].value !== value;
    this.uniforms[name].value = value;
    return this;
  }

  /** Draws to one of our surfaces, to a target of the host's, or to the canvas. */
  draw(destination: Surface | RenderTarget | null): void {
    const ours = destination instanceof Surface;
    const size = destination ?? this.gpu.canvas;
    this.option('PACK_OUTPUT', ours && this.gpu.packed).option('HOST_OUTPUT', !ours);
    this.set('targetSize', Math.floor(size.width), Math.floor(size.height));
    if (!this.program) {
      const key = Object.values(this.options).join();
      this.program = this.programs.get(key) ?? this.gpu.compile(this);
      this.programs.set(key, this.program);
    }
    this.program.draw(ours ? destination.target : destination);
    if (ours) destination.drawn = true;
    this.changed = false;
  }

  dispose(): void {
    for (const program of this.programs.values()) program.dispose();
    this.programs.clear();
    this.program = undefined;
  }
}
