// Shortens the members of internal classes in the built library, which an app's own minifier cannot do. A name is
// shortened everywhere or nowhere, and only if nothing outside the library could know it.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import ts from 'typescript';
import { minifySync, type Plugin } from 'vite';

/** They have members that their types leave out. */
const HOST_LIBRARIES = [
  'three/build/three.core.js',
  'three/build/three.module.js',
  'three/build/three.webgpu.js',
  'postprocessing/build/index.js',
];
const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';

const isOurs = ({ fileName }: ts.SourceFile): boolean => !fileName.includes('/node_modules/');

function visit(node: ts.Node, see: (node: ts.Node) => void): void {
  see(node);
  node.forEachChild((child) => visit(child, see));
}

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
      if (declaration && (!isOurs(declaration.getSourceFile()) || isHidden(declaration))) continue;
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

function chooseShortNames(entries: string[]): Record<string, string> {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const program = ts.createProgram(entries, ts.parseJsonConfigFileContent(config, ts.sys, resolve('.')).options);
  const kept = publicNames(program, entries);
  const members = new Set<string>();
  const uses = new Map<string, number>();
  for (const path of HOST_LIBRARIES)
    for (const [, name] of readFileSync(`node_modules/${path}`, 'utf8').matchAll(/\.(\w+)/g)) kept.add(name);

  for (const file of program.getSourceFiles()) {
    const ours = isOurs(file);
    visit(file, (node) => {
      if (ts.isStringLiteralLike(node) && ours && !ts.isLiteralTypeNode(node.parent)) kept.add(node.text);
      if (!ts.isIdentifier(node)) return;
      const { parent, text } = node;
      const isMember =
        (parent as ts.NamedDeclaration).name === node &&
        (ts.isClassElement(parent) ||
          ts.isTypeElement(parent) ||
          ts.isParameterPropertyDeclaration(parent, parent.parent));
      if (ours) uses.set(text, (uses.get(text) ?? 0) + 1);
      if (isMember && !ours) kept.add(text);
      else if (isMember && !ts.isTypeElement(parent)) members.add(text);
    });
  }
  const names = [...members].filter((name) => !kept.has(name) && !name.startsWith('_'));
  names.sort((a, b) => (uses.get(b) as number) - (uses.get(a) as number));
  // No library, and no class that extends one of ours, has such a member.
  return Object.fromEntries(
    names.map((name, i) => [name, `$${LETTERS[i % 52]}${LETTERS[Math.floor(i / 52) - 1] ?? ''}`]),
  );
}

export function shortenedMembers(entries: string[]): Plugin {
  let cache: Record<string, string>;
  return {
    name: 'shorten members',
    buildStart: () => void (cache = chooseShortNames(entries.map((entry) => resolve(entry)))),
    renderChunk(code, { fileName }) {
      const mangleProps = { include: new RegExp(`^(${Object.keys(cache).join('|')})$`), cache };
      const options = {
        module: true,
        compress: false,
        mangle: false,
        mangleProps,
        codegen: { removeWhitespace: false },
      };
      return minifySync(fileName, code, options).code;
    },
  };
}
