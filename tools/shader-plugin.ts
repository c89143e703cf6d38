// Loads `.frag` and `.glsl` files. Each is a `Shader`, which both renderers share, and its functions in two languages.
import { readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { normalizePath, type Plugin } from 'vite';
import { joinUniforms, joinVariables, minifyGlsl, shortenNames } from './glsl-minify.ts';
import { glslToTsl, tslImports } from './glsl-to-tsl.ts';
import { OPT_IN_FOLDERS } from './opt-in-stages.ts';
import { FIRST, replaceChoices, withIncludes, type ShaderFile } from './shader-files.ts';

const SHADER_FILE = /\.(frag|glsl)$/;
/** A slot may take a struct, so those come with it. */
const HEADER = /^(?:uniform|once|pixel|slot|extend) .*?;|^struct .*?^};/gms;
const OPTION = /^option bool (\w+);/gm;
const VALUE_IMPORT = /^(?:import|export) (?!type )[^;]*?from '(\.[^'?]*)';/gm;

/** Only `WebGLRenderer` draws a canvas picture, so these never run as TSL. */
const GLSL_ONLY = /[\\/]kept-look[\\/]/;

const CHAIN = resolve(import.meta.dirname, '../passes/chain/chain.ts');

const quote = (path: string): string => JSON.stringify(normalizePath(path));

/** Each file is a module of its own, so that a bundle holds a shared include once. */
function shaderModule({ path, includes: all, body }: ShaderFile): string {
  // Every kernel links that one.
  const includes = all.filter((file) => file !== FIRST);
  return `${includes.map((file, i) => `import include${i} from ${quote(file)};`).join('\n')}
export default {
  ${path.endsWith('.frag') ? `name: '${basename(dirname(path))}/${basename(path)}',` : ''}
  includes: [${includes.map((_, i) => `include${i}`).join(', ')}],
  header: ${JSON.stringify(joinUniforms(minifyGlsl(body.match(HEADER)?.join('') ?? '')))},
};`;
}

function glslText(files: ShaderFile[]): string {
  const choices = files.flatMap((file) => file.choices);
  const options = files.flatMap(({ body }) => [...body.matchAll(OPTION)].map(([, name]) => name));
  const functions = files[files.length - 1].body
    .replace(HEADER, '')
    .replace(OPTION, '')
    .replace(/(?<![.\w])\w+/g, (word) => (options.includes(word) ? `$${word}` : word));
  const glsl = replaceChoices(functions, choices, (name, value, negated) => `${negated ? '!' : ''}$${name}.${value}`);
  return JSON.stringify(joinVariables(minifyGlsl(glsl)));
}

/** The module, and all that it imports or includes. */
function reachedFrom(path: string, found = new Set<string>()): Set<string> {
  if (SHADER_FILE.test(path)) for (const file of withIncludes(path)) found.add(file.path);
  else if (!found.has(path)) {
    found.add(path);
    for (const [, source] of readFileSync(path, 'utf8').matchAll(VALUE_IMPORT))
      reachedFrom(resolve(dirname(path), source.replace(/\.js$/, '.ts')), found);
  }
  return found;
}

/** An opt-in stage needs no code that the chain has. */
function lackedByChain(path: string, reached: string[]): string[] {
  const had = OPT_IN_FOLDERS.includes(basename(dirname(path))) ? reachedFrom(CHAIN) : new Set();
  return reached.filter((file) => !had.has(file));
}

/** Exports a `ShaderCode`. */
function codeModule(shaders: ShaderFile[][], language: string): string {
  const imports = new Set<string>();
  const pathOf = (files: ShaderFile[]): string => files[files.length - 1].path;
  const kept = shaders.filter((files) => language === 'glsl' || !GLSL_ONLY.test(pathOf(files)));
  const files = kept.map((each, i) => `[file${i}, ${language === 'glsl' ? glslText(each) : glslToTsl(each, imports)}]`);
  return `${kept.map((each, i) => `import file${i} from ${quote(pathOf(each))};`).join('\n')}
${imports.size ? tslImports(imports) : ''}
export default { language: '${language}', files: [${files.join(',\n')}] };`;
}

/** `shortNames` renames globals. */
export function shaders(shortNames = new Map<string, string>()): Plugin {
  return {
    name: 'shaders',
    enforce: 'pre',
    load(id) {
      const [path, query] = id.split('?');
      const form = [...new URLSearchParams(query).keys()].find((key) => /^(glsl|tsl)$/.test(key));
      if (!form && !SHADER_FILE.test(path)) return null;
      const reached = [...reachedFrom(resolve(path))];
      for (const file of reached) this.addWatchFile(file);
      const read = (file: string): ShaderFile[] => shortenNames(withIncludes(file), shortNames);
      const shaderPaths = form ? lackedByChain(path, reached).filter((file) => SHADER_FILE.test(file)) : [];
      const code = form ? codeModule(shaderPaths.map(read), form) : shaderModule(read(path).at(-1) as ShaderFile);
      return { code, moduleType: 'js', moduleSideEffects: false };
    },
  };
}
