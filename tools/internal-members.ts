// Finds the names of members that nothing outside the library can know.
import { resolve } from 'node:path';
import ts from 'typescript';

/** The interfaces here are met only by our own objects. Elsewhere, one may describe three's, a browser's or a file's. */
const CONTRACTS = /\/passes\/|\/src\/gpu\/(gpu|part|shader|scene-patch|draw-hooks)\.ts/;

const isOurs = ({ fileName }: ts.SourceFile): boolean => !fileName.includes('/node_modules/');

function visit(node: ts.Node, see: (node: ts.Node) => void): void {
  see(node);
  node.forEachChild((child) => visit(child, see));
}

/** The setters of `Part`. The build shortens the name that they are given by itself. */
export const SETTERS = ['set', 'rgb', 'matrix', 'transform', 'texture', 'option'];

const isShaderInput = ({ parent }: ts.Node): boolean =>
  ts.isCallExpression(parent) &&
  ts.isPropertyAccessExpression(parent.expression) &&
  SETTERS.includes(parent.expression.name.text);

/** The members of all that the entry points export, and of the types that those take and give. */
function publicNames(program: ts.Program, entries: string[]): Set<string> {
  const checker = program.getTypeChecker();
  const names = new Set<string>();
  const seen = new Set<ts.Type>();
  const isHidden = (declaration: ts.Declaration): boolean =>
    !!(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Private) ||
    ts.getJSDocTags(declaration).some(({ tagName }) => tagName.text === 'internal');

  function walk(type: ts.Type): void {
    if (seen.has(type)) return;
    seen.add(type);
    if (type.isUnionOrIntersection()) type.types.forEach(walk);
    if ((type as ts.TypeReference).target) checker.getTypeArguments(type as ts.TypeReference).forEach(walk);
    for (const member of type.getProperties()) {
      const [declaration] = member.declarations ?? [];
      if (
        member.name.startsWith('#') ||
        (declaration && (!isOurs(declaration.getSourceFile()) || isHidden(declaration)))
      )
        continue;
      names.add(member.name);
      walk(checker.getTypeOfSymbol(member));
    }
    for (const signature of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
      walk(signature.getReturnType());
      if (signature.declaration && isHidden(signature.declaration)) continue;
      for (const parameter of signature.parameters) walk(checker.getTypeOfSymbol(parameter));
    }
  }

  for (const entry of entries) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(entry) as ts.Node) as ts.Symbol;
    for (const exported of checker.getExportsOfModule(module)) {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      names.add(exported.name);
      walk(
        symbol.flags & ts.SymbolFlags.Value ? checker.getTypeOfSymbol(symbol) : checker.getDeclaredTypeOfSymbol(symbol),
      );
    }
  }
  return names;
}

/** The type of the object whose member this name reads or gives, if it does. Null if that type is not known. */
function ownerOf(name: ts.Identifier, checker: ts.TypeChecker): ts.Type | null | undefined {
  const { parent } = name;
  if (ts.isPropertyAccessExpression(parent) && parent.name === name)
    return checker.getTypeAtLocation(parent.expression);
  if (
    ts.isBindingElement(parent) &&
    ts.isObjectBindingPattern(parent.parent) &&
    (parent.propertyName ?? parent.name) === name
  )
    return checker.getTypeAtLocation(parent.parent);
  if (ts.isObjectLiteralExpression(parent.parent) && (parent as ts.NamedDeclaration).name === name)
    return checker.getContextualType(parent.parent) ?? null;
}

/** Whether this declares a member of one of our contracts, or of a class that is built on none of another library's. */
function isInternal(declaration: ts.Node, checker: ts.TypeChecker): boolean {
  const file = declaration.getSourceFile();
  const holder = ts.isParameterPropertyDeclaration(declaration, declaration.parent)
    ? declaration.parent.parent
    : declaration.parent;
  if (!isOurs(file)) return false;
  if (ts.isInterfaceDeclaration(holder)) return CONTRACTS.test(file.fileName);
  const isForeign = ({ declarations = [] }: ts.Symbol): boolean =>
    declarations.some((each) => !isOurs(each.getSourceFile()));
  return ts.isClassDeclaration(holder) && !checker.getTypeAtLocation(holder).getProperties().some(isForeign);
}

function declarationsIn(owner: ts.Type | null, name: string, checker: ts.TypeChecker): ts.Declaration[] {
  const type = owner && checker.getNonNullableType(owner);
  return (type?.isUnion() ? type.types : type ? [type] : []).flatMap(
    (each) => checker.getApparentType(each).getProperty(name)?.declarations ?? [],
  );
}

/** A name counts if the type checker traces every use of it to an internal member. `taken` is all other words. */
export function findInternalMembers(entries: string[], alsoKept: string[]): { names: string[]; taken: Set<string> } {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(
    { ...config, include: ['src', 'passes', 'hosts', '.shader-types'] },
    ts.sys,
    resolve('.'),
  );
  // Not only what the entry points reach, as the code that is generated from shaders imports more.
  const program = ts.createProgram(fileNames, options);
  const checker = program.getTypeChecker();
  const kept = new Set([...publicNames(program, entries), ...alsoKept]);
  const internal = new Set<string>();
  const names: ts.Identifier[] = [];
  for (const file of program.getSourceFiles().filter(isOurs)) {
    visit(file, (node) => {
      if (ts.isStringLiteralLike(node) && !ts.isLiteralTypeNode(node.parent) && !isShaderInput(node))
        kept.add(node.text);
      if (!ts.isIdentifier(node)) return;
      const { parent, text } = node;
      const isMember =
        ts.isClassElement(parent) ||
        ts.isTypeElement(parent) ||
        ts.isParameterPropertyDeclaration(parent, parent.parent);
      if (!isMember || (parent as ts.NamedDeclaration).name !== node || ts.isObjectLiteralExpression(parent.parent))
        names.push(node);
      else if (isInternal(parent, checker)) internal.add(text);
      else kept.add(text);
    });
  }
  for (const node of names) {
    const { text } = node;
    const owner = internal.has(text) && !kept.has(text) ? ownerOf(node, checker) : undefined;
    if (owner === undefined) continue;
    const declarations = declarationsIn(owner, text, checker);
    if (!declarations.length || !declarations.every((each) => isInternal(each, checker))) kept.add(text);
  }
  const members = names.filter((node) => ownerOf(node, checker) !== undefined).map(({ text }) => text);
  return { names: [...internal].filter((name) => !kept.has(name)), taken: new Set([...kept, ...internal, ...members]) };
}
