// The part of three's transpiler tree that the kernels use. three ships no types for it.
import GLSLDecoder from 'three/addons/transpiler/GLSLDecoder.js';

export interface AstNode {
  isAccessor?: true;
  isAccessorElements?: true;
  isConditional?: true;
  isDynamicElement?: true;
  isFor?: true;
  isFunctionCall?: true;
  isFunctionDeclaration?: true;
  isNumber?: true;
  isOperator?: true;
  isReturn?: true;
  isTernary?: true;
  isUnary?: true;
  isVariableDeclaration?: true;

  /** A value's type, or an operator's symbol. */
  type: string;
  name: string;
  property: string;
  /** Of a parameter, such as `out`. */
  qualifier: string | null;
  /** A number's text, or else a node. */
  value: AstNode;
  left: AstNode;
  right: AstNode;
  cond: AstNode;
  expression: AstNode;
  object: AstNode;
  initialization: AstNode;
  condition: AstNode;
  afterthought: AstNode;
  next: AstNode | null;
  elseConditional: AstNode | null;
  params: AstNode[];
  elements: AstNode[];
  body: AstNode[];
}

export const parseGlsl = (glsl: string): AstNode[] =>
  !glsl.trim() ? [] : (new GLSLDecoder().parse(glsl) as unknown as AstNode).body;
