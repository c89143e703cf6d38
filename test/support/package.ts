// Runs in Node: the package as a user gets it.
import { execSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { build, preview } from 'vite';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { addressOf, expectPicture, openPage } from './pages.ts';

export const home = mkdtempSync(join(tmpdir(), 'hdr-package-'));
export const packed = join(home, 'packed');
export const run = (command, cwd = '.') =>
  execSync(command, { cwd, encoding: 'utf8', stdio: 'pipe', env: { ...process.env, NODE_ENV: '' } });
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
export const README_EXAMPLES = [...readFileSync('README.md', 'utf8').matchAll(/```js\n(.*?)```/gs)].map(
  ([, code]) => code,
);

/** An empty app with its own scene, and a page for each of the README's examples. */
export function createApp(folder, source) {
  mkdirSync(folder);
  const write = (name, text) => writeFileSync(join(folder, name), text);
  const peers = ['three', '@types/three', 'postprocessing', 'lil-gui'].map(
    (name) => `${name}@${readJson(`node_modules/${name}/package.json`).version}`,
  );
  // postprocessing 6.39 runs on r188, but does not yet say so.
  const { overrides } = readJson('package.json');
  const dependencies = { three: readJson('node_modules/three/package.json').version };
  write('package.json', JSON.stringify({ type: 'module', private: true, dependencies, overrides }));
  run(`npm install --prefer-offline --no-audit --no-fund "${source}" ${peers.join(' ')}`, folder);

  cpSync('examples/scene.ts', join(folder, 'scene.ts'));
  README_EXAMPLES.forEach((code, i) => {
    const renderer =
      "import * as THREE from 'three';\nconst renderer = new THREE.WebGLRenderer({ antialias: true });\nrenderer.setSize(320, 200);\ndocument.body.append(renderer.domElement);";
    write(
      `${i}.ts`,
      `import { camera, scene } from './scene.js';\n${code.includes('createHdrRenderer') ? '' : renderer}\n${code}`,
    );
    write(`${i}.html`, `<link rel="icon" href="data:,"><script type="module" src="./${i}.ts"></script>`);
  });
  write(
    'typed.ts',
    "import { createSettings } from 'three-hdr-pipeline';\nimport 'three-hdr-pipeline/capture';\n// @ts-expect-error\ncreateSettings().display.output = 'hdr';\n" +
      "import { Color, Vector2 } from 'three';\nconst { lens, grade } = createSettings({ lens: { vignetteColor: 'red' } });\n" +
      "lens.vignetteCenter = new Vector2();\ngrade.cdl.slope = new Color();\ngrade.shadows = 'red';\ngrade.shadows[0] = lens.vignetteCenter[1] + lens.vignette;",
  );
  write(
    'tsconfig.json',
    JSON.stringify({
      compilerOptions: { strict: true, noEmit: true, target: 'esnext', module: 'nodenext', types: [] },
    }),
  );
}

export async function serve(root, outDir) {
  const server = await preview({ root, configFile: false, logLevel: 'error', build: { outDir }, preview: { port: 0 } });
  onTestFinished(() => server.close());
  return addressOf(server);
}

export async function expectReadmeToWork(root, open = openPage) {
  run(`npx tsc -p "${root}" --skipLibCheck`);
  const input = README_EXAMPLES.map((_, i) => join(root, `${i}.html`));
  await build({ root, configFile: false, logLevel: 'error', build: { rolldownOptions: { input } } });
  const address = await serve(root, 'dist');
  expect(input.length).toBe(5);
  for (const file of input) {
    const page = await open(address + basename(file));
    await expectPicture(page);
    await page.close();
  }
}

export let tarball;
beforeAll(() => {
  run(`npm pack --ignore-scripts --pack-destination "${home}"`);
  const { name, version } = readJson('package.json');
  tarball = join(home, `${name}-${version}.tgz`);
  createApp(packed, tarball);
});
afterAll(() => rmSync(home, { recursive: true, force: true }));
