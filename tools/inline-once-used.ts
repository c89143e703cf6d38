// Writes what the library uses only once in the place where it is used, which an app's own minifier seldom does.
import { minify } from 'terser';
import type { Plugin } from 'vite';

export const inlineOnceUsed = (): Plugin => ({
  name: 'inline once used',
  async renderChunk(code) {
    const { code: inlined } = await minify(code, {
      module: true,
      mangle: false,
      compress: { passes: 2, directives: false, keep_classnames: true },
      format: { beautify: true, indent_level: 2, preserve_annotations: true },
    });
    return inlined ?? null;
  },
});
