import { Matrix3, Matrix4, Vector2, Vector3, Vector4, type Texture } from 'three';
import type { Matrix } from '../color/matrix.js';
import type { Options, Uniforms, UniformValue } from './gpu.js';
import { declarations, filesOf, SYNTAX, type Shader } from './shader.js';
import { Surface } from './surface.js';

const BLANK: Record<string, () => UniformValue> = {
  float: () => 0,
  vec2: () => new Vector2(),
  vec3: () => new Vector3(),
  vec4: () => new Vector4(),
  mat3: () => new Matrix3(),
  mat4: () => new Matrix4(),
  sampler2D: () => null,
};

/** The names that a shader declares with this type. */
type Named<Declared, Type> = { [Name in keyof Declared]: Declared[Name] extends Type ? Name : never }[keyof Declared];

/** What linking needs of a part, whatever its shader declares. */
export interface Linkable {
  readonly id: number;
  readonly files: readonly Shader[];
  readonly uniforms: Uniforms;
  readonly options: Options;
  /** Grows whenever an input changes. */
  readonly revision: number;
  /** Grows whenever an option changes. */
  readonly variant: number;
}

/** Any part or kernel that includes this shader file. */
export interface Including<Source extends Shader> {
  readonly declared: NonNullable<Source['declared']>;
}

/** The part, with the inputs that it is known to have. */
export const inputsOf = <Declared>(part: { readonly declared: Declared }): Part<Declared> => part as Part<Declared>;

let parts = 0;

/** A shader file with values for its inputs. A kernel links it into its own program. */
export class Part<Declared> implements Linkable {
  /** Never there: it carries the type. */
  declare readonly declared: Declared;
  readonly id = parts++;
  readonly files: Shader[];
  readonly uniforms: Uniforms = {};
  readonly options: Options = {};
  revision = 0;
  variant = 0;

  constructor(shader: Shader<Declared>) {
    this.files = filesOf([shader]);
    for (const [type, name] of declarations(this.files, SYNTAX.uniform)) this.uniforms[name] = { value: BLANK[type]() };
  }

  /** Sets a compile-time constant. Never tie one to a slider. */
  option<Name extends Named<Declared, { option: unknown }>>(
    name: Name,
    value: Declared[Name] extends { option: infer Value } ? Value : never,
  ): this {
    if (this.options[name as string] === value) return this;
    this.options[name as string] = value as boolean | string;
    this.variant++;
    this.revision++;
    return this;
  }

  set(name: Named<Declared, 'float'>, x: number): this;
  set(name: Named<Declared, 'vec2'>, x: number, y: number): this;
  set(name: Named<Declared, 'vec3'>, x: number, y: number, z: number): this;
  set(name: Named<Declared, 'vec4'>, x: number, y: number, z: number, w: number): this;
  set(name: keyof Declared, x: number, y = 0, z = 0, w = 0): this {
    const { value } = this.uniforms[name as string];
    if (typeof value === 'number') return this.assign(name, x);
    const vector = value as Vector4;
    if (vector.x !== x || vector.y !== y || (vector.z ?? 0) !== z || (vector.w ?? 0) !== w) this.revision++;
    vector.set(x, y, z, w);
    return this;
  }

  rgb(name: Named<Declared, 'vec3'>, values: readonly number[]): this {
    return this.set(name, values[0], values[1], values[2]);
  }

  matrix(name: Named<Declared, 'mat3'>, rows: Matrix, scale = 1): this {
    const { elements } = this.uniforms[name as string].value as Matrix3;
    for (let i = 0; i < 9; i++) {
      const element = rows[i % 3][Math.floor(i / 3)] * scale;
      if (elements[i] !== element) this.revision++;
      elements[i] = element;
    }
    return this;
  }

  transform(name: Named<Declared, 'mat4'>, matrix: Matrix4): this {
    const held = this.uniforms[name as string].value as Matrix4;
    if (!held.equals(matrix)) this.revision++;
    held.copy(matrix);
    return this;
  }

  texture(name: Named<Declared, 'sampler2D'>, source: Texture | Surface | null): this {
    return this.assign(name, source instanceof Surface ? source.target.texture : source);
  }

  private assign(name: keyof Declared, value: UniformValue): this {
    const cell = this.uniforms[name as string];
    if (cell.value !== value) this.revision++;
    cell.value = value;
    return this;
  }
}
