// Shortens internal members in the built library, which an app's own minifier cannot do. A name is shortened everywhere
// or nowhere.
import { resolve } from 'node:path';
import { minifySync, type Plugin } from 'vite';
import { findInternalMembers } from './internal-members.ts';

const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';

/** It starts with a capital, as no member of ours does. */
const shortName = (index: number): string => LETTERS[26 + (index % 26)] + (LETTERS[Math.floor(index / 26) - 1] ?? '');

export function shortenedMembers(entries: string[]): Plugin {
  let mangleProps: { include: RegExp; cache: Record<string, string> };
  return {
    name: 'shorten members',
    enforce: 'post',
    buildStart() {
      const names = findInternalMembers(entries.map((entry) => resolve(entry)));
      const cache = Object.fromEntries(names.map((name, i) => [name, shortName(i)]));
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
      // The functions of shaders use three's members alone.
      return /\.(ts|frag|glsl)(\?(glsl|tsl))?$/.test(id) ? minifySync('module.js', code, options).code : null;
    },
  };
}
