// Writes a shader file as TSL. three's own encoder lets a variable alias its initialiser and has no
// compile-time options, so this one covers just the subset in docs/contributing.md, and refuses the rest.
import { resolve } from 'node:path';
import * as TSL from 'three/tsl';
import * as SHORTHANDS from '../src/gpu/node/shader-shorthands.ts';
import { parseGlsl, type AstNode } from './glsl-ast.ts';
import { assignedIn, faultInFunction, faultInText, STRUCT } from './glsl-subset.ts';
import { replaceChoices, type ShaderFile } from './shader-files.ts';

const OPERATORS: Record<string, string> = {
  '+': 'add',
  '-': 'sub',
  '*': 'mul',
  '/': 'div',
  '%': 'mod',
  '<': 'lessThan',
  '>': 'greaterThan',
  '<=': 'lessThanEqual',
  '>=': 'greaterThanEqual',
  '==': 'equal',
  '!=': 'notEqual',
  '&&': 'and',
  '||': 'or',
  '&': 'bitAnd',
  '|': 'bitOr',
  '<<': 'shiftLeft',
  '>>': 'shiftRight',
  '=': 'assign',
  '+=': 'addAssign',
  '-=': 'subAssign',
  '*=': 'mulAssign',
  '/=': 'divAssign',
};

const SHORTHANDS_PATH = resolve(import.meta.dirname, '../src/gpu/node/shader-shorthands.ts');

const RENAMED: Record<string, string> = { inversesqrt: 'inverseSqrt' };

// Keeps GLSL names clear of JavaScript's and WGSL's reserved words.
const local = (name: string): string => `${name}_`;

function isOneCallOf(name: string, code: string): boolean {
  let outer = code;
  for (let last = ''; outer !== last;) outer = (last = outer).replace(/\([^()]*\)/g, '@');
  return outer === `${name}@`;
}

/** What a file and its includes declare beyond GLSL. */
interface Vocabulary {
  /** Each option, and each comparison of a choice, with the JavaScript that tells whether it holds. */
  conditions: Map<string, string>;
  /** Uniforms, `once` and `pixel` values. */
  inputs: Set<string>;
  /** With the type that each gives. */
  slots: Map<string, string>;
  /** The members of each struct, as pairs of type and name. */
  structs: Map<string, string[][]>;
}

/** The linker lays all files' functions and inputs into one object, which the code knows as `scope`. */
class Encoder {
  private readonly constants = new Map<string, AstNode>();
  private readonly functions = new Map<string, AstNode>();
  private readonly written = new Map<string, { code: string; inlined: boolean }>();
  private readsInputs = false;
  private loops = 0;
  /** Of the function being written. */
  private assigned = new Set<string>();
  /** Its parameters and variables, with their types. */
  private locals = new Map<string, string>();

  constructor(
    program: AstNode[],
    private readonly vocabulary: Vocabulary,
    private readonly fileName: string,
    private readonly imports: Set<string>,
  ) {
    for (const node of program) {
      if (node.isVariableDeclaration && node.value && !node.next) this.constants.set(node.name, node.value);
      else if (node.isFunctionDeclaration && !this.functions.has(node.name)) this.functions.set(node.name, node);
      else this.refuse(`the declaration of ${node.name}`);
    }
  }

  write(names: string[]): string {
    for (const name of names) this.use(name);
    return names.map((name) => this.written.get(name)?.code).join('\n');
  }

  private refuse(what: string): never {
    throw new Error(`${this.fileName}: ${what} cannot be turned into TSL.`);
  }

  private tsl(name: string): string {
    if (!(name in TSL || name in SHORTHANDS)) this.refuse(name);
    this.imports.add(name);
    return name;
  }

  /** Writes a function on first use. One that reads inputs is inlined, as a TSL function with a layout is cached without its bindings. */
  private use(name: string): string {
    const { readsInputs: callerReads, assigned, locals } = this;
    const declaration = this.functions.get(name) as AstNode;
    const { params, body, type } = declaration;
    if (!this.written.has(name)) {
      const fault = faultInFunction(declaration, (callee) => this.returnsStruct(callee));
      if (fault) this.refuse(`in ${name}, ${fault}`);
      const values = params.filter((param) => param.type !== 'sampler2D' && param.type !== STRUCT);
      this.readsInputs = values.length < params.length || type === STRUCT;
      this.assigned = assignedIn(body);
      this.locals = new Map(params.map((param) => [param.name, param.type]));
      const last = body[body.length - 1];
      if (!last.isReturn) this.refuse(`${name}, which does not end in return,`);
      const statements = this.block(body.slice(0, -1));
      const result = this.expression(last.value);
      // An inlined function must fix its arguments and its result where it is called. A real one does so by itself.
      const copies = values
        .filter((param) => this.readsInputs || this.assigned.has(param.name))
        .map((param) => `${local(param.name)} = ${this.hold(param.type, local(param.name), param.name)};\n`);
      const code = `{\n${copies.join('')}${statements}return ${this.readsInputs ? this.hold(type, result) : result};\n}`;
      const names = params.map((param) => local(param.name)).join(', ');
      const signature = [name, type, ...params.map((param) => param.type)].join(' ');
      const steps = `(${names}) => ${code}`;
      const definition = this.readsInputs ? `scope.${name} = ${steps};` : `define('${signature}', ${steps});`;
      this.written.set(name, { code: definition, inlined: this.readsInputs });
    }
    this.readsInputs = callerReads || this.written.get(name)?.inlined === true;
    Object.assign(this, { assigned, locals });
    return `scope.${name}`;
  }

  private returnsStruct(name: string): boolean {
    const { slots, structs } = this.vocabulary;
    return this.functions.get(name)?.type === STRUCT || structs.has(slots.get(name) ?? '');
  }

  /** What never changes is a constant: in WGSL each variable takes private memory, of which Safari allows 8192 bytes. */
  private hold(type: string, value: string, name = ''): string {
    const [callee] = /(?<=^scope\.)\w+/.exec(value) ?? [''];
    const isHeld = this.written.get(callee)?.inlined && isOneCallOf(`scope.${callee}`, value);
    if (type === STRUCT || (isHeld && !this.assigned.has(name))) return value;
    const typed = isOneCallOf(type, value) ? value : `${this.tsl(type)}(${value})`;
    if (this.assigned.has(name)) return `${typed}.toVar()`;
    return `${type}Const` in SHORTHANDS ? typed.replace(type, this.tsl(`${type}Const`)) : `${typed}.toConst()`;
  }

  /** The JavaScript for a condition that depends on options alone, or null. */
  private constantCondition(node: AstNode): string | null {
    if (node.isAccessor && this.constants.has(node.property))
      return this.constantCondition(this.constants.get(node.property) as AstNode);
    if (node.isAccessor) return this.vocabulary.conditions.get(node.property) ?? null;
    const operands = node.isUnary ? [node.expression] : node.isOperator ? [node.left, node.right] : [];
    const [a, b] = operands.map((operand) => this.constantCondition(operand));
    if (!a || b === null) return null;
    return node.isUnary ? `${node.type}${a}` : `(${a} ${node.type} ${b})`;
  }

  private block(body: AstNode[]): string {
    return body.map((node) => `${this.statement(node)}\n`).join('');
  }

  private statement(node: AstNode): string {
    if (node.isVariableDeclaration && node.value && !node.next) {
      this.locals.set(node.name, node.type);
      return `let ${local(node.name)} = ${this.hold(node.type, this.expression(node.value), node.name)};`;
    }
    if (node.isConditional) return this.conditional(node);
    if (node.isFor) {
      const { name, value } = node.initialization;
      this.locals.set(name, 'int');
      const end = this.expression(node.condition.right) + (node.condition.type === '<' ? '' : '.add(1)');
      const range = `'i${this.loops++}', ${this.expression(value)}, ${end}`;
      return `${this.tsl('repeat')}(${range}, (${local(name)}) => {\n${this.block(node.body)}});`;
    }
    if (node.isOperator && /^[-+*/]?=$/.test(node.type)) {
      // A struct is an object of variables, which the function that it was given to has changed in place.
      if (this.locals.get(node.left.property) === STRUCT) return `${this.expression(node.right)};`;
      return `${this.expression(node.left)}.${OPERATORS[node.type]}(${this.operand(node.right)});`;
    }
    return this.refuse(`a statement of the kind ${node.constructor.name}`);
  }

  private conditional(node: AstNode): string {
    const body = `{\n${this.block(node.body)}}`;
    if (!node.cond) return body;
    const otherwise = node.elseConditional && this.conditional(node.elseConditional);
    const constant = this.constantCondition(node.cond);
    if (constant) return `if (${constant}) ${body}${otherwise ? ` else { ${otherwise} }` : ''}`;
    return `${this.tsl('If')}(${this.expression(node.cond)}, () => ${body})${otherwise ? `.Else(() => { ${otherwise} })` : ''};`;
  }

  private expression(node: AstNode): string {
    if (node.isNumber) return `${this.tsl(node.type)}(${node.value as unknown as string})`;
    // The decoder leaves a swizzle in the name.
    if (node.isAccessor) return node.property.replace(/^\w+/, (name) => this.name(name));
    if (node.isFunctionCall)
      return this.call(
        node.name,
        node.params.map((param) => (this.isBuiltIn(node.name) ? this.operand(param) : this.expression(param))),
      );
    if (node.isAccessorElements) {
      const elements = node.elements.map(({ isDynamicElement, value }) =>
        isDynamicElement ? `element(${this.expression(value)})` : value.property,
      );
      return [this.expression(node.object), ...elements].join('.');
    }
    if (node.isOperator && node.type === '.') return `${this.expression(node.left)}.${node.right.property}`;
    if (node.isOperator && OPERATORS[node.type])
      return `${this.expression(node.left)}.${OPERATORS[node.type]}(${this.operand(node.right)})`;
    if (node.isUnary && node.type === '-' && node.expression.isNumber)
      return this.expression(node.expression).replace('(', '(-');
    if (node.isUnary && '-!'.includes(node.type))
      return `${this.expression(node.expression)}.${node.type === '-' ? 'negate' : 'not'}()`;
    if (node.isTernary) {
      const constant = this.constantCondition(node.cond);
      return constant
        ? `(${constant} ? ${this.expression(node.left)} : ${this.expression(node.right)})`
        : `${this.tsl('select')}(${this.expression(node.cond)}, ${this.operand(node.left)}, ${this.operand(node.right)})`;
    }
    return this.refuse(`an expression of the kind ${node.constructor.name} ${node.type ?? ''}`);
  }

  /** TSL takes a plain number for a float, wherever it is given a node. */
  private operand(node: AstNode): string {
    return node.isNumber && node.type === 'float' ? (node.value as unknown as string) : this.expression(node);
  }

  private isBuiltIn(name: string): boolean {
    return !this.functions.has(name) && !this.vocabulary.slots.has(name);
  }

  private name(name: string): string {
    if (this.vocabulary.conditions.has(name)) this.refuse(`the option ${name}, outside a condition on options alone,`);
    const constant = this.constants.get(name);
    if (constant) return this.expression(constant);
    if (this.locals.has(name)) return local(name);
    if (!this.vocabulary.inputs.has(name)) this.refuse(`the unknown name ${name}`);
    this.readsInputs = true;
    return `scope.${name}`;
  }

  private call(name: string, params: string[]): string {
    const [sampler, at, level] = params;
    if (name === 'textureLod') return `${this.tsl('vec4')}(${sampler}.sample(${at}).level(${level}))`;
    if (name === 'texelFetch' && !/^int\(0\)$/.test(level)) this.refuse('a fetch from a level other than 0');
    if (/^mat\d$/.test(name) && params.length !== +name[3]) this.refuse(`a ${name} that is not made of its columns`);
    if (name === 'texture') this.refuse('texture, in place of textureLod,');
    if (name === 'texelFetch') return `${this.tsl('vec4')}(${sampler}.load(${at}))`;
    if (name === 'textureSize') return `${sampler}.size(${at})`;
    const members = this.vocabulary.structs.get(name);
    if (members)
      return `({ ${members.map(([type, member], i) => `${member}: ${this.tsl(type)}(${params[i]}).toVar()`).join(', ')} })`;
    if (this.vocabulary.slots.has(name)) {
      this.readsInputs = true;
      return `scope.${name}(${params.join(', ')})`;
    }
    return `${this.functions.has(name) ? this.use(name) : this.tsl(RENAMED[name] ?? name)}(${params.join(', ')})`;
  }
}

/** Takes the declarations that are not GLSL out of a file, and notes them. */
function toPlainGlsl(
  { path, body }: ShaderFile,
  files: ShaderFile[],
  { conditions, inputs, slots, structs }: Vocabulary,
): string {
  const choices = files.flatMap((file) => file.choices);
  return replaceChoices(body, choices, (choice, value, negated) => {
    const name = `CHOSEN_${conditions.size}`;
    conditions.set(name, `(options.${choice} ${negated ? '!' : '='}== '${value}')`);
    return name;
  })
    .replace(
      /^option bool (\w+);/gm,
      (_, name: string) => (
        conditions.set(name, path.endsWith('webgl-options.glsl') ? 'false' : `options.${name}`),
        ''
      ),
    )
    .replace(/^(?:uniform|once|pixel) \w+ (\w+).*;/gm, (_, name: string) => (inputs.add(name), ''))
    .replace(/^slot (\w+) (\w+).*;/gm, (_, type: string, name: string) => (slots.set(name, type), ''))
    .replace(/^extend .*;/gm, '')
    .replace(/^struct (\w+) {(.*?)};/gms, (_, name: string, members: string) => {
      structs.set(
        name,
        [...members.matchAll(/(\w+) (\w+);/g)].map((match) => match.slice(1)),
      );
      return '';
    })
    .replace(/\b[A-Z]\w+(?= \w)/g, (type) => (structs.has(type) ? STRUCT : type));
}

/** The `NodeShader` of the last file. The others are what it includes. It adds the names that it needs to `imports`. */
export function glslToTsl(files: ShaderFile[], imports = new Set<string>()): string {
  const vocabulary: Vocabulary = {
    conditions: new Map(),
    inputs: new Set(),
    slots: new Map([['shade', 'vec4']]),
    structs: new Map(),
  };
  for (const { path, body } of files) {
    const fault = faultInText(body);
    if (fault) throw new Error(`${path}: ${fault} cannot be turned into TSL.`);
  }
  const programs = files.map((file) => parseGlsl(toPlainGlsl(file, files, vocabulary)));
  const encoder = new Encoder(programs.flat(), vocabulary, files[files.length - 1].path, imports);
  const body = encoder.write(
    programs[files.length - 1].flatMap((node) => (node.isFunctionDeclaration ? [node.name] : [])),
  );
  return `(scope, options, define) => {\n${body}\n}`;
}

export function tslImports(names: Set<string>): string {
  const importFrom = (path: string, exported: object): string =>
    `import { ${[...names].filter((name) => name in exported).join(', ')} } from ${JSON.stringify(path)};`;
  return importFrom('three/tsl', TSL) + importFrom(SHORTHANDS_PATH, SHORTHANDS);
}
