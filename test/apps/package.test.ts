import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'vite';
import { compile } from 'svelte/compiler';
import { expect, test } from 'vitest';
import { compileScript, parse } from 'vue/compiler-sfc';
import { bundleOf } from '../support/bundle.ts';
import {
  createApp,
  expectReadmeToWork,
  home,
  packed,
  README_EXAMPLES,
  run,
  serve,
  tarball,
} from '../support/package.ts';
import { expectPicture, openPage, picture } from '../support/pages.ts';

test("from npm pack, the README's examples type-check and draw", () => expectReadmeToWork(packed));

test("the README's first example gives a gold lamp a gold glow", async () => {
  const app = `import * as THREE from 'three';
    const renderer = Object.assign(new THREE.WebGLRenderer({ antialias: true }), { toneMapping: THREE.ACESFilmicToneMapping });
    renderer.setSize(320, 200);
    document.body.append(renderer.domElement);
    const gold = new THREE.MeshStandardMaterial({ emissive: 'gold', emissiveIntensity: 6 });
    const scene = new THREE.Scene().add(new THREE.Mesh(new THREE.SphereGeometry(), gold));
    const camera = new THREE.OrthographicCamera(-8, 8, 5, -5, -5, 5);`;
  const page = await openScript('gold', `${app}\n${README_EXAMPLES[0]}`);
  await expectPicture(page, 100);
  // Four pixels outside the lamp. Gold is 255, 215, 0.
  const [red, green, blue] = (await codesOf(page))(184, 100);
  expect(red).toBeGreaterThan(30);
  expect(green / red).toBeGreaterThan(0.7);
  expect(blue / red).toBeLessThan(0.2);
});

/** Builds one script in the app that has the packed package, and opens it. */
async function openScript(name, code, options = {}) {
  writeFileSync(join(packed, `${name}.js`), code);
  const input = join(packed, `${name}.html`);
  writeFileSync(
    input,
    `<link rel="icon" href="data:,"><body style="margin:0"><script type="module" src="./${name}.js"></script>`,
  );
  await build({
    root: packed,
    configFile: false,
    logLevel: 'error',
    build: { outDir: name, rolldownOptions: { input } },
    ...options,
  });
  return openPage(`${await serve(packed, name)}${name}.html`);
}

/** Gives the codes of a pixel of the page. */
async function codesOf(page) {
  const codes = await picture(page);
  return (x, y) => [...codes.subarray((codes.length / (320 * 200)) * (y * 320 + x)).subarray(0, 3)];
}

test.each(['webgl', 'webgpu'])("an app on %s has height fog of its own, a flare and 'gt7'", async (entry) => {
  cpSync('examples/depth-effects.ts', join(packed, 'depth-effects.ts'));
  const create = entry === 'webgl' ? 'new THREE.WebGLRenderer()' : '(await entry.createHdrRenderer()).renderer';
  const page = await openScript(
    `camera-${entry}`,
    `import * as THREE from 'three';
    import * as entry from 'three-hdr-pipeline/${entry}';
    import { fogColor, fogDensity, fogHeight, heightFog } from './depth-effects.ts';
    const renderer = ${create};
    renderer.setSize(320, 200);
    document.body.append(renderer.domElement);
    const unlit = (geometry, ...light) => new THREE.Mesh(geometry, new THREE.MeshBasicMaterial({ color: new THREE.Color(...light) }));
    const scene = new THREE.Scene().add(
      unlit(new THREE.PlaneGeometry(32, 20).translate(0, 0, -10), 0.18, 0.18, 0.18),
      unlit(new THREE.CircleGeometry(0.5).translate(10, 6, -9), 2000, 0, 0),
    );
    const hdr = new entry.HdrPipeline(renderer, scene, new THREE.OrthographicCamera(-16, 16, 10, -10, 0, 20), {
      stages: [entry.lensFlare],
      exposure: { auto: false },
      display: { mapper: 'gt7', paperWhiteNits: 100, sdrPeakNits: 250, dither: false },
    });
    fogColor.value.setScalar(1);
    fogDensity.value = 0.01;
    fogHeight.value = 0.1;
    hdr.addEffect(heightFog);
    renderer.setAnimationLoop(() => hdr.render());`,
  );
  await expectPicture(page, 100);
  const at = await codesOf(page);
  // GT7 shows 0.18 as 0.058 of white, and 1 as 0.4. The wall is clear at the top, and lost in fog at the foot.
  const [high, low, ghost] = [at(10, 2), at(10, 197), at(205, 73)];
  for (const code of high) expect(Math.abs(code - 68)).toBeLessThanOrEqual(1);
  for (const code of low) expect(Math.abs(code - 170)).toBeLessThanOrEqual(1);
  expect(ghost[0] - ghost[1]).toBeGreaterThan(10);
});

const GETTING_STARTED = readFileSync('docs/getting-started.md', 'utf8');
const FRAMEWORKS = {
  'app/viewer.jsx': `import { createElement } from 'react';
    import { hydrateRoot } from 'react-dom/client';
    import { renderToString } from 'react-dom/server';
    target.innerHTML = renderToString(createElement(Viewer));
    const root = hydrateRoot(target, createElement(Viewer));
    globalThis.unmount = () => root.unmount();`,
  'Viewer.vue': `import { createApp } from 'vue';
    const app = createApp(Viewer);
    app.mount(target);
    globalThis.unmount = () => app.unmount();`,
  'Viewer.svelte': `import { mount, unmount } from 'svelte';
    const app = mount(Viewer, { target });
    globalThis.unmount = () => unmount(app);`,
};

const frameworkCompilers = {
  name: 'frameworks',
  enforce: 'pre',
  resolveId(id) {
    return /^(vue|svelte|react|react-dom|@react-three)($|\/)/.test(id)
      ? this.resolve(id, resolve('package.json'))
      : null;
  },
  transform(code, id) {
    if (id.endsWith('.vue')) return compileScript(parse(code).descriptor, { id, inlineTemplate: true }).content;
    return id.endsWith('.svelte') ? compile(code, {}).js.code : null;
  },
};

test.each(Object.keys(FRAMEWORKS))("the manual's %s draws, and unmounts", async (path) => {
  const [, code] = new RegExp(`\\n((?://|<!--) ${path}.*?)\`\`\``, 's').exec(GETTING_STARTED);
  const file = basename(path);
  writeFileSync(join(packed, file), code.replace('./scene.js', './scene.ts'));
  const page = await openScript(
    file.replace('.', '-'),
    `import Viewer from './${file}';
    const target = document.body.appendChild(document.createElement('div'));
    ${FRAMEWORKS[path]}`,
    { plugins: [frameworkCompilers], resolve: { dedupe: ['three'] } },
  );
  await expectPicture(page);
  await page.evaluate(() => globalThis.unmount());
  expect(new Set(await picture(page)).size).toBe(1);
});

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
    'BloomPass DepthOfFieldPass DisplayMapPass EncodePass EyeAdaptationPass GradePass HdrPass SdrSource ambientOcclusion enableHdrCanvas lensFlare refinement';
  const promised = {
    '': 'LOOKS LutLoader applySettings blackbody blendSettings createBlackbodyRamp createFilmicCurve createPeakPattern createSettings exportGradeLut exportIdentityLut exportViewLut loadPreset parseLut savePreset',
    '/postprocessing': passes,
    '/webgl': passes.replace('HdrPass', 'HdrPass HdrPipeline'),
    '/webgpu': 'HdrPipeline SdrSource ambientOcclusion createHdrRenderer hdr lensFlare refinement',
    '/gui': 'addHdrControls',
    '/capture': 'LightMeter captureExr captureGainMapJpeg captureHdrPng captureUngradedPng recordHdrVideo',
  };
  for (const [entry, names] of Object.entries(promised)) {
    writeFileSync(
      join(packed, 'server.js'),
      `console.log(Object.keys(await import('three-hdr-pipeline${entry}')).join(' '));`,
    );
    expect(run('node server.js', packed).trim()).toBe(names);
  }
});

test("the React entry points, and no others, begin with 'use client'", () => {
  const dist = join(packed, 'node_modules/three-hdr-pipeline/dist');
  const isClient = (name) => name.endsWith('.js') && /^["']use client["']/.test(readFileSync(join(dist, name), 'utf8'));
  expect(readdirSync(dist).filter(isClient)).toEqual(['react-postprocessing.js', 'react.js']);
});

/** Bundles a line of an app's code, as its own build would. */
async function bundle(name, code, options) {
  const input = join(packed, `${name}.js`);
  writeFileSync(input, code);
  const { external, ...more } = options;
  const settings = { write: false, rolldownOptions: { input, external: (id) => external.test(id) } };
  return (await build({ root: packed, configFile: false, logLevel: 'error', build: settings, ...more })).output;
}

test.each([
  ['HdrPipeline', 'webgl', 61_000, ['three']],
  ['HdrPipeline', 'webgpu', 60_000, ['three', 'three/tsl', 'three/webgpu']],
  ['HdrPass', 'webgl', 60_000, ['three', 'three/addons/postprocessing/Pass.js']],
  ['HdrPass', 'postprocessing', 60_000, ['postprocessing', 'three']],
  ['enableHdrCanvas', 'webgl', 5000, ['three']],
  ['parseLut', 'index', 9700, ['three']],
])(
  "%s from %s adds at most %i bytes gzipped, and imports no other host's library",
  async (name, entry, most, allowed) => {
    const { gzipped, imports } = await bundleOf(name, join(packed, `node_modules/three-hdr-pipeline/dist/${entry}.js`));
    expect(gzipped).toBeLessThanOrEqual(most);
    expect(imports.filter((library) => !allowed.includes(library))).toEqual([]);
  },
);

test.each(['webgl', 'webgpu'])(
  'each opt-in stage from %s adds at most 5 kB, and only where it is imported',
  async (entry) => {
    const path = join(packed, `node_modules/three-hdr-pipeline/dist/${entry}.js`);
    const without = await bundleOf('HdrPipeline', path);
    for (const stage of ['ambientOcclusion', 'lensFlare', 'refinement']) {
      const listed = await bundleOf(`HdrPipeline, ${stage}`, path);
      expect(listed.gzipped - without.gzipped, stage).toBeLessThanOrEqual(5000);
      expect([listed.code.includes(stage), without.allCode.includes(stage)], stage).toEqual([true, false]);
    }
  },
);

const REACT_APP = "import * as entry from 'three-hdr-pipeline/react'; globalThis.entry = entry;";

test('a React app on WebGL loads neither three/webgpu nor postprocessing', async () => {
  const output = await bundle('react', REACT_APP, { external: /^(three|postprocessing|react|@react-three)($|\/)/ });
  const importsOf = (name) => output.find(({ fileName }) => fileName === name)?.imports.flatMap(importsOf) ?? [name];
  expect([...new Set(importsOf(output[0].fileName))].sort()).toEqual(['@react-three/fiber', 'react', 'three']);
});

test('a React app bundles with the oldest three', async () => {
  const oldest = resolve('node_modules/three-oldest/build');
  const alias = [
    { find: /^three$/, replacement: `${oldest}/three.module.js` },
    { find: /^three\/(webgpu|tsl)$/, replacement: `${oldest}/three.webgpu.js` },
  ];
  const output = await bundle('old-react', REACT_APP, { external: /^(react|@react-three)($|\/)/, resolve: { alias } });
  expect(output[0].code).toContain('needs');
});

test('it installs beside old libraries, and an entry point that needs a newer one says so by name', () => {
  const folder = join(home, 'old');
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "type": "module", "private": true }');
  const peers = 'three@0.168.0 postprocessing@6.36.3 react@18.3.1 lil-gui@0.17.0';
  run(`npm install --prefer-offline --no-audit --no-fund "${tarball}" ${peers}`, folder);
  writeFileSync(
    join(folder, 'app.js'),
    `import { PerspectiveCamera } from 'three';
    import { HdrPass } from 'three-hdr-pipeline/postprocessing';
    try { new HdrPass(new PerspectiveCamera()); } catch ({ message }) { console.log(message); }`,
  );
  expect(run('node app.js', folder)).toMatch(/needs postprocessing 6\.39 or later/);
});

test('every example of the manual type-checks', () => {
  const folder = join(packed, 'manual');
  mkdirSync(folder);
  cpSync('test/support/manual-scope.d.ts', join(folder, 'scope.d.ts'));
  for (const page of readdirSync('docs').filter((name) => name.endsWith('.md'))) {
    for (const [i, [, language, code]] of [
      ...readFileSync(`docs/${page}`, 'utf8').matchAll(/```(jsx?)\n(.*?)```/gs),
    ].entries())
      writeFileSync(join(folder, `${page}.${i}.${language.replace('j', 't')}`), `${code}\nexport {};`);
  }
  for (const name of ['react', '@types/react', '@react-three', 'gsap'])
    symlinkSync(resolve('node_modules', name), join(packed, 'node_modules', name));
  const options = { strict: true, noEmit: true, target: 'esnext', module: 'nodenext', types: [], jsx: 'react-jsx' };
  const compilerOptions = { ...options, skipLibCheck: true, preserveSymlinks: true };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  expect(readdirSync(folder).length).toBeGreaterThan(25);
  expect(run(`npx tsc -p "${folder}" || true`)).toBe('');
});
