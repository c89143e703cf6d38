// Builds a linked kernel from the TSL of its files.
import { Fn, float, positionGeometry, uniform, varying, vec2, vec3, vec4 } from 'three/tsl';
import { Texture, TextureNode, type Node } from 'three/webgpu';
import type { Linked, Options } from '../gpu.js';
import type { ShaderLibrary } from '../shader-library.js';
import { declarations, SYNTAX } from '../shader.js';

type Step = (...values: Node[]) => Node<'vec4'>;

/** The inputs and functions of all linked files, by name. */
type Scope = Record<string, unknown>;

/** Adds a real function to the scope. `signature` is words: its name, its type, and those of its parameters. */
type Define = (signature: string, body: Step) => void;

/** A shader file, turned into TSL at build time. It adds its functions to the scope. */
export type NodeShader = (scope: Scope, options: Options, define: Define) => void;

export interface NodeProgram {
  vertexNode: Node;
  fragmentNode: Node;
  /** Hands the uniforms' present values to the nodes. */
  update(): void;
}

const ZERO: Record<string, (value: number) => Node<'float' | 'vec2' | 'vec3' | 'vec4'>> = { float, vec2, vec3, vec4 };

/**
 * Keeps a binding of its own, where three would merge those that start with the same texture. It is given a place, as
 * it would ask the geometry for one.
 */
class Sampler extends TextureNode {
  override getUniformHash(): string {
    return (this.referenceNode ?? this).uuid;
  }
}

export function buildNodes(linked: Linked, shaders: ShaderLibrary<NodeShader>, placeholder: Texture): NodeProgram {
  const { files, options, uniforms, stepsOf } = linked;
  const scope: Scope = { spriteIndex: positionGeometry.z };
  const call = (name: string, ...values: Node[]): Node<'vec4'> => (scope[name] as Step)(...values);
  const define: Define = (signature, body) => {
    const [name, type, ...types] = signature.split(' ');
    const inputs = types.map((type, i) => ({ name: `input${i}`, type }));
    scope[name] = Fn(([...values]: Node[]) => body(...values)).setLayout({ name: `hdr_${name}`, type, inputs });
  };

  const links = Object.entries(uniforms).map(([name, cell]) => {
    const isTexture = cell.value === null || cell.value instanceof Texture;
    const node: { value: unknown } = isTexture
      ? new Sampler((cell.value as Texture | null) ?? placeholder, vec2(0))
      : uniform(cell.value as number);
    scope[name] = node;
    return { cell, node };
  });
  for (const file of files) (file.imported?.addNodes ?? (shaders.of(file) as NodeShader))(scope, options, define);
  for (const [, slot] of declarations(files, SYNTAX.slot)) {
    scope[slot] = (first: Node, ...rest: Node[]) =>
      stepsOf(slot).reduce((value, step) => call(step, value, ...rest), first);
  }
  for (const [, name, compute] of declarations(files, SYNTAX.once)) {
    scope[name] = varying(Fn(() => call(compute))());
  }

  return {
    vertexNode: Fn(() => call('placeCorner', positionGeometry.xy))(),
    fragmentNode: Fn(() => {
      for (const [type, name] of declarations(files, SYNTAX.pixel))
        if (name !== 'spriteIndex') scope[name] = (ZERO[type](0) as Node<'vec4'>).toVar();
      return call('shadeTexel', varying(positionGeometry.xy));
    })(),
    update() {
      for (const { cell, node } of links) node.value = cell.value ?? placeholder;
    },
  };
}
