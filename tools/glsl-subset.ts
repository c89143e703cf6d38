// What the shader language leaves out, and TSL would otherwise get wrong with no error. docs/contributing.md lists it.
import type { AstNode } from './glsl-ast.ts';

/** three's decoder is given this type in place of each struct. */
export const STRUCT = 'mat2x4';

const FORBIDDEN_TEXT: [RegExp, string][] = [
  [/^\s*#.*/m, 'a preprocessor line'],
  [/\bmat\dx\d\b|\bmat2\b/, 'a matrix other than mat3 and mat4'],
  [/^uniform (?!(?:float|vec[234]|mat[34]|sampler2D) \w+;).*/m, 'this kind of uniform'],
  [/\b(?:float|int|bool|i?vec\d|mat\d)(?: \w+)?\[.*/, 'an array'],
];

/** Says what a file's text has that is outside the language, if anything. */
export function faultInText(body: string): string | undefined {
  for (const [form, what] of FORBIDDEN_TEXT) {
    const found = form.exec(body);
    if (found) return `${what} (${found[0].trim()})`;
  }
}

const allStatements = (body: AstNode[]): AstNode[] =>
  body.flatMap((node) => [
    node,
    ...allStatements([...(node.body ?? []), ...(node.elseConditional ? [node.elseConditional] : [])]),
  ]);

/** The variable that an assignment changes, whole or in part. */
const rootOf = (node: AstNode): string =>
  node.isAccessor ? node.property.split('.')[0] : rootOf(node.object ?? node.left);

export const assignedIn = (body: AstNode[]): Set<string> =>
  new Set(allStatements(body).flatMap((node) => (node.isOperator ? rootOf(node.left) : [])));

function faultInLoop({ initialization: start, condition, afterthought: step, body }: AstNode): string | undefined {
  const counts = start?.type === 'int' && step?.type === '++' && step.expression.property === start.name;
  const ends = /^<=?$/.test(condition?.type) && condition.left.property === start?.name;
  if (!counts || !ends || assignedIn(body).has(start.name)) return 'a loop that is not for (int i = a; i < b; i++)';
}

/**
 * The same for a function. In TSL a struct is an object of variables, which is changed in place. So its one changed copy
 * must be all that is used afterwards.
 */
export function faultInFunction(
  { params, body, type }: AstNode,
  returnsStruct: (name: string) => boolean,
): string | undefined {
  const statements = allStatements(body);
  const assigned = assignedIn(body);
  const declared = [...params, ...statements.filter((node) => node.isVariableDeclaration)];
  const structs = declared.filter((each) => each.type === STRUCT).map(({ name }) => name);
  /** The struct that a value is, or that its calls hand on. */
  const sourceOf = (node: AstNode): string | undefined => {
    if (node.isAccessor) return structs.find((name) => name === node.property);
    return node.isFunctionCall && returnsStruct(node.name) ? node.params.map(sourceOf).find(Boolean) : undefined;
  };

  for (const param of params) {
    if (param.qualifier?.endsWith('out')) return `the ${param.qualifier} parameter ${param.name}`;
    if (param.type === STRUCT && type !== STRUCT && assigned.has(param.name))
      return `a change to the struct ${param.name} that is not returned`;
  }
  for (const node of statements) {
    if (node.isFor && faultInLoop(node)) return faultInLoop(node);
    if (node.isVariableDeclaration && node.type === STRUCT && (!node.value?.isFunctionCall || sourceOf(node.value)))
      return `the copy of a struct in ${node.name}`;
    if (node.isOperator && structs.includes(node.left.property) && sourceOf(node.right) !== node.left.property)
      return `the assignment of another struct to ${node.left.property}`;
  }
}
