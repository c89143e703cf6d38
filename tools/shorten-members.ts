// Shortens internal members in the built library, which an app's own minifier cannot do. A name is shortened everywhere
// or nowhere.
import { resolve } from 'node:path';
import { minifySync, type Plugin } from 'vite';
import { findInternalMembers } from './internal-members.ts';
import { shortNames } from './short-names.ts';

/** The members of a `ShaderCode`. */
const OF_SHADER_CODE = ['language', 'files'];

export function shortenedMembers(entries: string[]): Plugin {
  let mangleProps: { include: RegExp; cache: Record<string, string> };
  return {
    name: 'shorten members',
    enforce: 'post',
    buildStart() {
      const { names, taken } = findInternalMembers(
        entries.map((entry) => resolve(entry)),
        OF_SHADER_CODE,
      );
      const short = shortNames(taken);
      const cache = Object.fromEntries(names.map((name, i) => [name, short[i]]));
      mangleProps = { include: new RegExp(`^(${names.join('|')})$`), cache };
    },
    transform(code, id) {
      const options = {
        module: true,
        compress: false,
        mangle: false,
        mangleProps,
        codegen: { removeWhitespace: false },
      };
      // Not the code of shaders, which `?glsl` and `?tsl` give: that calls three's members, which may have the names of ours.
      return /\.(ts|frag|glsl)$/.test(id) ? minifySync('module.js', code, options).code : null;
    },
  };
}
