// Runs in Node: bundles some names of a built entry point, as an app's own build would.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'vite';

const PEERS = /^(three|postprocessing|lil-gui|mediabunny|react|@react-three)($|\/)/;

/** `code`, `gzipped` and `imports` are of what the app loads at once. */
export async function bundleOf(names, path) {
  const root = mkdtempSync(join(tmpdir(), 'hdr-bundle-'));
  const input = join(root, 'app.js');
  writeFileSync(input, `import { ${names} } from ${JSON.stringify(path)}; globalThis.used = [${names}];`);
  const settings = { write: false, rolldownOptions: { input, external: (id) => PEERS.test(id) } };
  const { output } = await build({ root, configFile: false, logLevel: 'error', build: settings }).finally(() =>
    rmSync(root, { recursive: true }),
  );
  const chunkOf = (name) => output.find(({ fileName }) => fileName === name);
  const loaded = new Set([output[0].fileName]);
  for (const name of loaded) for (const next of chunkOf(name)?.imports ?? []) loaded.add(next);
  const code = [...loaded].map((name) => chunkOf(name)?.code ?? '').join('');
  return {
    code,
    allCode: output.map((chunk) => chunk.code).join(''),
    gzipped: gzipSync(code).length,
    imports: [...loaded].filter((name) => !chunkOf(name)).sort(),
  };
}
