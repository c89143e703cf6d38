// The package as a user gets it.
import { execSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build, preview } from 'vite';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { addressOf, difference, expectPicture, openPage, picture } from '../support/pages.ts';

const home = mkdtempSync(join(tmpdir(), 'hdr-package-'));
const packed = join(home, 'packed');
const run = (command, cwd = '.') =>
  execSync(command, { cwd, encoding: 'utf8', stdio: 'pipe', env: { ...process.env, NODE_ENV: '' } });
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
const README_EXAMPLES = [...readFileSync('README.md', 'utf8').matchAll(/```js\n(.*?)```/gs)].map(([, code]) => code);

/** An empty app with its own scene, and a page for each of the README's examples. */
function createApp(folder, source) {
  mkdirSync(folder);
  const write = (name, text) => writeFileSync(join(folder, name), text);
  const peers = ['three', '@types/three', 'postprocessing', 'lil-gui'].map(
    (name) => `${name}@${readJson(`node_modules/${name}/package.json`).version}`,
  );
  write('package.json', '{ "type": "module", "private": true }');
  run(`npm install --prefer-offline --no-audit --no-fund "${source}" ${peers.join(' ')}`, folder);

  cpSync('examples/scene.ts', join(folder, 'scene.ts'));
  README_EXAMPLES.forEach((code, i) => {
    const renderer =
      "import { WebGLRenderer } from 'three';\nconst renderer = new WebGLRenderer();\nrenderer.setSize(320, 200);\ndocument.body.append(renderer.domElement);";
    write(
      `${i}.ts`,
      `import { camera, scene } from './scene.js';\n${code.includes('createHdrRenderer') ? '' : renderer}\n${code}`,
    );
    write(`${i}.html`, `<link rel="icon" href="data:,"><script type="module" src="./${i}.ts"></script>`);
  });
  write(
    'typed.ts',
    "import { createSettings } from 'three-hdr-pipeline';\nimport 'three-hdr-pipeline/capture';\n// @ts-expect-error\ncreateSettings().display.output = 'hdr';",
  );
  write(
    'tsconfig.json',
    JSON.stringify({
      compilerOptions: { strict: true, noEmit: true, target: 'esnext', module: 'nodenext', types: [] },
    }),
  );
}

async function serve(root, outDir) {
  const server = await preview({ root, configFile: false, logLevel: 'error', build: { outDir }, preview: { port: 0 } });
  onTestFinished(() => server.close());
  return addressOf(server);
}

async function expectReadmeToWork(root) {
  run(`npx tsc -p "${root}" --skipLibCheck`);
  const input = README_EXAMPLES.map((_, i) => join(root, `${i}.html`));
  await build({ root, configFile: false, logLevel: 'error', build: { rolldownOptions: { input } } });
  const address = await serve(root, 'dist');
  expect(input.length).toBe(3);
  for (const file of input) {
    const page = await openPage(address + basename(file));
    await expectPicture(page);
    await page.close();
  }
}

let tarball;
beforeAll(() => {
  run(`npm pack --ignore-scripts --pack-destination "${home}"`);
  const { name, version } = readJson('package.json');
  tarball = join(home, `${name}-${version}.tgz`);
  createApp(packed, tarball);
});
afterAll(() => rmSync(home, { recursive: true, force: true }));

test("from npm pack, the README's examples type-check and draw", () => expectReadmeToWork(packed));

test('from a git URL, too', async () => {
  const repository = join(home, 'repository');
  cpSync('.', repository, {
    recursive: true,
    filter: (path) => !/^(node_modules|dist|dist-demo|test-results|\.git)$/.test(basename(path)),
  });
  run(
    'git init -q && git add -A && git -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit -qm test',
    repository,
  );
  createApp(join(home, 'cloned'), `git+${pathToFileURL(repository)}`);
  await expectReadmeToWork(join(home, 'cloned'));
});

test('publint and Are The Types Wrong pass', () => {
  expect(run(`npx publint run "${tarball}" --strict`)).toContain('All good');
  expect(() => run(`npx attw "${tarball}" --profile esm-only`)).not.toThrow();
});

test('every entry point imports on a server, and exports what is promised', () => {
  const passes =
    'BloomPass DepthOfFieldPass DisplayMapPass EncodePass EyeAdaptationPass GradePass HdrPass SdrSource enableHdrCanvas';
  const promised = {
    '': 'LOOKS LutLoader applySettings blackbody createBlackbodyRamp createFilmicCurve createSettings exportGradeLut exportIdentityLut exportViewLut loadPreset parseLut savePreset',
    '/postprocessing': passes,
    '/webgl': passes,
    '/webgpu': 'HdrPipeline SdrSource createHdrRenderer hdr',
    '/gui': 'addHdrControls',
    '/capture': 'LightMeter captureExr captureHdrPng captureUngradedPng recordHdrVideo',
  };
  for (const [entry, names] of Object.entries(promised)) {
    writeFileSync(
      join(packed, 'server.js'),
      `console.log(Object.keys(await import('three-hdr-pipeline${entry}')).join(' '));`,
    );
    expect(run('node server.js', packed).trim()).toBe(names);
  }
});

test.each([
  ['webgl', ['three', 'three/addons/postprocessing/Pass.js']],
  ['postprocessing', ['postprocessing', 'three']],
])("%s: HdrPass adds at most 25 kB gzipped, and imports no other host's library", async (entry, imports) => {
  const input = join(packed, 'size.js');
  writeFileSync(input, `import { HdrPass } from 'three-hdr-pipeline/${entry}'; globalThis.pass = HdrPass;`);
  const rolldownOptions = { input, external: (id) => /^(three|postprocessing|lil-gui|mediabunny)($|\/)/.test(id) };
  const { output } = await build({
    root: packed,
    configFile: false,
    logLevel: 'error',
    build: { write: false, rolldownOptions },
  });
  expect(gzipSync(output[0].code).length).toBeLessThanOrEqual(25_000);
  expect([...output[0].imports].sort()).toEqual(imports);
});

test('from a plain import map, the oldest and the newest three draw the same picture', async () => {
  cpSync(resolve('node_modules/three-oldest'), join(packed, 'node_modules/three-oldest'), { recursive: true });
  cpSync('test/support/import-map-app.js', join(packed, 'node_modules/app.js'));
  const address = await serve(packed, 'node_modules');
  const pictures = [];
  for (const [three, host] of [
    ['three', 'webgl'],
    ['three', 'postprocessing'],
    ['three', 'webgpu'],
    ['three-oldest', 'webgl'],
    ['three-oldest', 'postprocessing'],
  ]) {
    const imports = {
      three: `./${three}/build/three.module.js`,
      'three/webgpu': `./${three}/build/three.webgpu.js`,
      'three/tsl': `./${three}/build/three.tsl.js`,
      'three/addons/': `./${three}/examples/jsm/`,
      postprocessing: './postprocessing/build/index.js',
      'three-hdr-pipeline': './three-hdr-pipeline/dist/index.js',
      'three-hdr-pipeline/capture': './three-hdr-pipeline/dist/capture.js',
      host: `./three-hdr-pipeline/dist/${host}.js`,
    };
    const html = `<link rel="icon" href="data:,"><script type="importmap">${JSON.stringify({ imports })}</script><script type="module" src="app.js"></script>`;
    writeFileSync(join(packed, 'node_modules/index.html'), html);
    const page = await openPage(`${address}index.html#${host}`);
    await page.waitForSelector('canvas[data-captured]');
    await expectPicture(page);
    pictures.push(await picture(page));
    expect(difference(pictures[0], pictures.at(-1)), `${three} ${host}`).toBeLessThan(0.005);
    await page.close();
  }
});
