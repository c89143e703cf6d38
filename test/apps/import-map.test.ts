// Apps that load the packed package from a plain import map, with no bundler.
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { packed, serve } from '../support/package.ts';
import { difference, expectPicture, openPage, picture } from '../support/pages.ts';

const PIPELINES = [
  ['three', 'webgl'],
  ['three', 'webgpu'],
  ['three-oldest', 'webgl'],
];

beforeAll(() => {
  for (const name of ['three-oldest', 'gsap'])
    cpSync(`node_modules/${name}`, join(packed, 'node_modules', name), { recursive: true });
  for (const name of ['import-map-app', 'drop-in-app', 'ordinary-apps', 'animated-app'])
    cpSync(`test/support/${name}.js`, join(packed, `node_modules/${name}.js`));
});

async function openApp(name, three, host, viewport) {
  const imports = {
    three: `./${three}/build/three.module.js`,
    // No other entry point may need these.
    ...(host === 'webgpu' && {
      'three/webgpu': `./${three}/build/three.webgpu.js`,
      'three/tsl': `./${three}/build/three.tsl.js`,
    }),
    'three/addons/': `./${three}/examples/jsm/`,
    gsap: './gsap/index.js',
    postprocessing: './postprocessing/build/index.js',
    'three-hdr-pipeline': './three-hdr-pipeline/dist/index.js',
    'three-hdr-pipeline/capture': './three-hdr-pipeline/dist/capture.js',
    host: `./three-hdr-pipeline/dist/${host}.js`,
  };
  const html = `<link rel="icon" href="data:,"><script type="importmap">${JSON.stringify({ imports })}</script><script type="module" src="${name}.js"></script>`;
  writeFileSync(join(packed, 'node_modules/index.html'), html);
  return openPage(`${await serve(packed, 'node_modules')}index.html#${host}`, viewport);
}

async function resultOf(page, name) {
  const askForFrames = (name) => ((window.framesWanted = true), window[name]);
  return (await page.waitForFunction(askForFrames, name, { polling: 20, timeout: 240_000 })).jsonValue();
}

test.each(PIPELINES)(
  '%s, %s: ordinary apps keep their look within a code, for one changed line',
  async (three, host) => {
    const page = await openApp('drop-in-app', three, host, { width: 1560, height: 820 });
    const gaps = await resultOf(page, 'gaps');
    // Each app beside its original, to be looked at.
    await page.screenshot({ path: `test-results/drop-in-${three}-${host}.png` });
    writeFileSync(`test-results/drop-in-${three}-${host}.json`, JSON.stringify(gaps, null, 2));
    expect(Object.keys(gaps).length).toBeGreaterThanOrEqual(10);
    expect(Object.entries(gaps).filter(([, gap]) => !(gap <= 1))).toEqual([]);
  },
);

test.each(['webgl', 'webgpu'])('%s: an app adds its own effect, and animates between looks with GSAP', async (host) => {
  const seen = await resultOf(await openApp('animated-app', 'three', host), 'seen');
  // Code 128 is a light of 0.216. The look takes 0, 1 and 2 stops from it, and the effect 0, half and all of its red.
  const expected = [128, 128, 0.15, 66, 92, 0.575, 0, 66, 1];
  seen.flat().forEach((value, i) => expect(Math.abs(value - expected[i])).toBeLessThanOrEqual(i % 3 < 2 ? 1 : 1e-6));
  expect(seen.length).toBe(3);
});

test('the oldest and the newest three draw the same picture, and are left as they were', async () => {
  const pictures = [];
  for (const [three, host] of [...PIPELINES, ['three', 'postprocessing'], ['three-oldest', 'postprocessing']]) {
    const page = await openApp('import-map-app', three, host);
    await page.waitForSelector('canvas[data-captured]');
    await expectPicture(page);
    pictures.push(await picture(page));
    expect(difference(pictures[0], pictures.at(-1)), `${three} ${host}`).toBeLessThan(0.005);
    await page.close();
  }
});
