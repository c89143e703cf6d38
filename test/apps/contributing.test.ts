// The project as a contributor changes it, in a copy.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { ESLint } from 'eslint';
import { createServer } from 'vite';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { bundleOf } from '../support/bundle.ts';
import { addressOf, openPage } from '../support/pages.ts';

const copy = mkdtempSync(join(tmpdir(), 'hdr-copy-'));
const read = (path) => readFileSync(join(copy, path), 'utf8');
function write(path, text) {
  mkdirSync(dirname(join(copy, path)), { recursive: true });
  writeFileSync(join(copy, path), text);
}
const node = (...parts) => spawnSync(process.execPath, parts, { cwd: copy, encoding: 'utf8' });

/** Does what "Adding a stage" says, with the files that it shows. */
beforeAll(() => {
  for (const path of [
    'src',
    'passes',
    'hosts',
    'tools',
    'test/support',
    'package.json',
    'tsconfig.json',
    'vite.config.ts',
    'vite.library.config.ts',
  ])
    cpSync(path, join(copy, path), { recursive: true });
  for (const folder of ['demo', 'bench', 'docs']) mkdirSync(join(copy, folder));
  symlinkSync(resolve('node_modules'), join(copy, 'node_modules'));
  for (const [, code, path] of readFileSync('docs/contributing.md', 'utf8').matchAll(
    /```\w+\n(\/\/ (passes\/\S+)\n.*?)```/gs,
  ))
    write(path, code);
  for (const host of ['webgl', 'postprocessing', 'react-postprocessing', 'webgpu', 'react']) {
    const file = host === 'webgpu' || host === 'react' ? host : 'webgl';
    write(
      `hosts/${host}/index.ts`,
      `${read(`hosts/${host}/index.ts`)}export { fade } from '../../passes/fade/for-${file}.js';\n`,
    );
  }
});
afterAll(() => rmSync(copy, { recursive: true, force: true }));

test('a new stage is one folder and its exports: picture, settings, panel, presets and the settings page follow', async () => {
  expect(node('tools/run.js', 'tools/write-docs.ts').stderr).toBe('');
  expect(read('docs/settings.md')).toMatch(/`fade\.amount` \| `0` \| 0 to 1 \| Raise it/);

  write('index.html', '<link rel="icon" href="data:,"><script type="module" src="./app.js"></script>');
  write(
    'app.js',
    `import GUI from 'lil-gui';
    import { loadPreset, savePreset } from 'three-hdr-pipeline';
    import { addHdrControls } from 'three-hdr-pipeline/gui';
    import { fade } from 'three-hdr-pipeline/webgl';
    import { fade as fadeNodes } from 'three-hdr-pipeline/webgpu';
    import { App, HOSTS, openRenderer } from './test/support/app.ts';
    const results = [];
    for (const host of HOSTS) {
      const stages = [host.startsWith('webgpu') ? fadeNodes : fade];
      const app = new App(host, await openRenderer(host), { settings: { stages, exposure: { auto: false }, bloom: { enabled: false } } });
      loadPreset(app.settings, savePreset({ ...app.settings, fade: { amount: 0.5 } }));
      const folder = addHdrControls(new GUI(), app.hdr).folders.find((each) => each._title === 'Fade');
      results.push([Math.round(100 * (await app.signal()).at(9, 9)[1]), folder.controllers[1].getValue()]);
    }
    window.results = results;`,
  );
  const options = { root: copy, cacheDir: join(copy, 'cache'), logLevel: 'error', optimizeDeps: { noDiscovery: true } };
  const server = await (await createServer({ ...options, server: { port: 0, fs: { strict: false } } })).listen();
  onTestFinished(() => server.close());
  const page = await openPage(addressOf(server));
  // Half of mid-grey is 33% in sRGB.
  expect(await (await page.waitForFunction('window.results', null, { polling: 100 })).jsonValue()).toEqual(
    Array(5).fill([33, 0.5]),
  );
});

test('it adds at most 5 kB to an app that lists it, and nothing to one that does not', async () => {
  expect(node('node_modules/vite/bin/vite.js', 'build', '--config', 'vite.library.config.ts').status).toBe(0);
  for (const entry of ['webgl', 'webgpu', 'react']) {
    const [without, listed] = await Promise.all(
      ['HdrPipeline', 'HdrPipeline, fade'].map((names) => bundleOf(names, join(copy, `dist/${entry}.js`))),
    );
    expect(listed.code, entry).toMatch(/fade:\{enabled/);
    expect(without.allCode, entry).not.toMatch(/fade:\{enabled/);
    expect(listed.gzipped - without.gzipped, entry).toBeLessThanOrEqual(5000);
    expect(listed.imports, entry).toEqual(without.imports);
  }
});

test("a stage's settings are typed where it is listed, and are a type error elsewhere", () => {
  const head = `import type { Camera, Scene, WebGLRenderer } from 'three';
    import { applySettings, blendSettings, createSettings, loadPreset, LOOKS, savePreset } from 'three-hdr-pipeline';
    import { captureExr } from 'three-hdr-pipeline/capture';
    import * as react from 'three-hdr-pipeline/react';
    import { BloomPass, fade, HdrPass, HdrPipeline } from 'three-hdr-pipeline/webgl';
    declare const [renderer, scene, camera]: [WebGLRenderer, Scene, Camera];
    const hdr = new HdrPipeline(renderer, scene, camera, { stages: [fade], fade: { amount: 1 } });
    hdr.settings.fade.amount = new HdrPass(camera, createSettings({ stages: [fade] })).settings.fade.amount;
    applySettings(hdr.settings, { fade: { enabled: false } });
    applySettings(hdr.settings, LOOKS.neutral);
    blendSettings(hdr.settings, LOOKS.neutral, { fade: { amount: 1 } }, 0.5);
    loadPreset(hdr.settings, savePreset(hdr.settings));
    void [hdr.compileAsync({ fade: { amount: 1 } }), captureExr(hdr), new BloomPass(hdr.settings) satisfies BloomPass];
    void (<react.HdrPipeline stages={[react.fade]} fade={{ amount: 1 }} />);`;
  const mistakes = [
    'new HdrPipeline(renderer, scene, camera, { fade: { amount: 1 } })',
    'new HdrPipeline(renderer, scene, camera).settings.fade',
    'new HdrPass(camera, { stages: [fade], fade: { amout: 1 } })',
    "applySettings(hdr.settings, { fade: { amount: '1' } })",
    'void (<react.HdrPipeline fade={{ amount: 1 }} />)',
  ];
  write('app.tsx', head + mistakes.map((line) => `\n// @ts-expect-error\n${line};`).join(''));
  write('app.json', JSON.stringify({ extends: './tsconfig.json', include: ['app.tsx', 'src/**/*.d.ts'] }));
  node('tools/run.js', 'tools/write-types.ts');
  expect(node('node_modules/typescript/bin/tsc', '-p', 'app.json').stdout).toBe('');
});

test("a wrong name or type for a shader's input fails the type check, and the new stage passes it", () => {
  const mistakes = [
    ".set('treshold', 1)",
    ".set('threshold', 1, 2)",
    ".texture('threshold', null)",
    ".option('MARKD', true)",
    ".option('MARKED', 'yes')",
  ];
  const head =
    "import { Part } from '../src/gpu/part.js';\nimport shader from './bloom/bright.frag';\nnew Part(shader).set('threshold', 1);\n";
  write('passes/mistakes.ts', head + mistakes.map((call) => `new Part(shader)${call};\n`).join(''));
  write(
    'only.json',
    JSON.stringify({ extends: './tsconfig.json', include: ['passes/mistakes.ts', 'passes/fade', 'src/**/*.d.ts'] }),
  );
  node('tools/run.js', 'tools/write-types.ts');
  const errors = node('node_modules/typescript/bin/tsc', '-p', 'only.json').stdout.match(/^\S+\(\d+/gm);
  expect(errors).toEqual(mistakes.map((_, i) => `passes/mistakes.ts(${4 + i}`));
});

test.each([
  ['passes/bloom/a.ts', '../grade/grade.js'],
  ['passes/bloom/a.ts', '../chain/settings.js'],
  ['passes/bloom/a.ts', '../depth-of-field/lens.glsl'],
  ['src/gpu/a.ts', './webgl/webgl-gpu.js'],
  ['hosts/capture/a.ts', '../webgl/passes.js'],
  ['hosts/webgl/a.ts', 'three/webgpu'],
])('the linter keeps %s from importing %s', async (filePath, source) => {
  const [{ messages }] = await new ESLint().lintText(`import '${source}';`, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(['project/layers']);
});
