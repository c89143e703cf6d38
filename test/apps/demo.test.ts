// Drives the built demo by its real controls.
import { readFileSync } from 'node:fs';
import panorama from '@pmndrs/assets/hdri/venice.exr.js';
import model from '@pmndrs/assets/models/suzi.glb.js';
import { decode } from 'fast-png';
import { build, createServer, preview } from 'vite';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { addressOf, difference, expectPicture, openPage, picture } from '../support/pages.ts';

const config = { logLevel: 'error', build: { outDir: 'test-results/demo' }, preview: { port: 0 } };
const CHROME = '.lil-gui, header, footer, #notice, #reticle, #split { visibility: hidden !important }';

let server;
beforeAll(async () => {
  await build(config);
  server = await preview(config);
});
afterAll(() => server?.close());

async function openDemo(hash, viewport = { width: 420, height: 320 }) {
  const page = await openPage(`${addressOf(server)}#${hash}`, viewport);
  await page.getByText(/nits\./).waitFor();
  const control = (name) =>
    page.locator('.lil-controller', { has: page.getByText(name, { exact: true }) }).locator('visible=true');
  let last = await picture(page, CHROME);
  return {
    page,
    control,
    unfold: async (...titles) => {
      for (const title of titles) await page.getByRole('button', { name: new RegExp(`${title}$`) }).press('Enter');
    },
    press: (name) => control(name).getByRole('button').dispatchEvent('click'),
    /** How much of the picture has changed since the last look. */
    async change() {
      const before = last;
      last = await picture(page, CHROME);
      return difference(before, last);
    },
    async drop(name, contents) {
      const dataTransfer = await page.evaluateHandle(
        ([name, base64]) => {
          const transfer = new DataTransfer();
          transfer.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name));
          return transfer;
        },
        [name, Buffer.from(contents).toString('base64')],
      );
      await page.dispatchEvent('body', 'drop', { dataTransfer });
      await page.locator('#notice.busy').waitFor({ state: 'hidden' });
    },
  };
}

const fromDataUrl = (url) => Buffer.from(url.split(',')[1], 'base64');

test('every scene draws, and a click pulls the focus', async () => {
  const demo = await openDemo('paused');
  await expectPicture(demo.page);
  await demo.page.mouse.click(230, 150);
  expect(await demo.change()).toBeGreaterThan(0.03);
  for (const name of ['Street', 'Neon', 'Room', 'Studio', 'Doorway', 'Night', 'Product', 'Charts']) {
    await demo.page.getByRole('button', { name, exact: true }).click();
    expect(await demo.change(), name).toBeGreaterThan(0.3);
  }
});

test('hosts switch, say what they use, and agree', async () => {
  const demo = await openDemo('scene=Charts');
  expect(await demo.page.textContent('#status')).toMatch(/WebGPU · sdr/);
  await demo.unfold('Controls');
  for (const label of ['WebGPURenderer, forced to WebGL2', 'WebGLRenderer', 'pmndrs composer', "three's composer"]) {
    await demo.control('Host').locator('select').selectOption({ label });
    await demo.page.getByText(`${label} · WebGL2 · sdr`).waitFor();
    expect(await demo.change(), label).toBeLessThan(0.03);
  }
});

test.each(['webgpu', 'three'])(
  '%s: sliders, looks, the split view and the scopes change what is shown',
  async (host) => {
    const demo = await openDemo(`scene=Charts&host=${host}`);
    const { page, control } = demo;
    await demo.unfold('Controls', 'Exposure');
    await control('Compensation (stops)').locator('input').fill('-1');
    expect(await demo.change()).toBeGreaterThan(0.1);
    await control('Look').locator('select').selectOption({ label: 'Bleach bypass' });
    expect(await demo.change()).toBeGreaterThan(0.1);
    await control('Compare with').locator('select').selectOption({ label: 'The plain renderer' });
    expect(await demo.change()).toBeGreaterThan(0.05);
    await control('Compare with').locator('select').selectOption({ label: 'AgX' });
    expect(await demo.change()).toBeGreaterThan(0.05);
    await page.mouse.move(210, 200);
    await page.mouse.down();
    await page.mouse.move(380, 200);
    await page.mouse.up();
    expect(await demo.change()).toBeGreaterThan(0.05);
    await control('False colour').locator('input').press('Space');
    expect(await demo.change()).toBeGreaterThan(0.5);

    await control('Scopes').locator('input').press('Space');
    const inked = (canvases) =>
      canvases.map(
        (canvas) =>
          canvas
            .getContext('2d')
            .getImageData(0, 0, 360, 130)
            .data.filter((v, i) => i % 4 === 3 && v > 200).length > 500,
      );
    await expect
      .poll(() => page.locator('#scopes canvas').evaluateAll(inked), { timeout: 60_000 })
      .toEqual([true, true, true]);
  },
);

test('dropped files open, and a bad one gets a message while the scene stays', async () => {
  const demo = await openDemo('scene=Charts&paused&host=three');
  const hdr = Buffer.concat([
    Buffer.from('#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 32 +X 64\n'),
    Buffer.alloc(8192, Buffer.from([200, 90, 40, 129])),
  ]);
  for (const name of ['<img src=x>.cube', 'a.3dl', 'a.hdr', 'a.exr', 'a.glb', 'a.json', 'a.txt']) {
    await demo.drop(name, '0 nonsense');
    expect(await demo.page.textContent('#notice.error span')).toContain(name);
  }
  expect(await demo.change()).toBe(0);

  for (const [name, contents] of [
    ['dark.cube', 'LUT_1D_SIZE 2\n0 0 0\n0.9 0.8 0.7'],
    ['red.3dl', `0 1023\n${'0 0 0\n'.repeat(4)}${'1023 900 900\n'.repeat(4)}`],
    ['look.json', readFileSync('test/stored/preset-v1.json')],
    ['venice.exr', fromDataUrl(panorama)],
    ['orange.hdr', hdr],
    ['suzi.glb', fromDataUrl(model)],
  ]) {
    await demo.drop(name, contents);
    expect(await demo.page.locator('#notice.error:visible').count(), name).toBe(0);
    expect(await demo.change(), name).toBeGreaterThan(0.1);
    if (name !== 'dark.cube') continue;
    expect(await demo.page.textContent('#notice span')).toBe('What was dark.cube made for?');
    await demo.page.selectOption('#notice select', 'Sony S-Log3');
    expect(await demo.change()).toBeGreaterThan(0.1);
  }
});

test('the white studio matches its page, and the panel and the text keep off it', async () => {
  const { page } = await openDemo('scene=Studio&paused&host=three', { width: 720, height: 360 });
  const boxes = await Promise.all(['#view', '.lil-root', 'header'].map((part) => page.locator(part).boundingBox()));
  const [view, panel, header] = boxes;
  expect([view.x + view.width <= panel.x, header.y + header.height <= view.y]).toEqual([true, true]);
  const corner = decode(await page.screenshot({ clip: { x: view.x - 4, y: view.y + 4, width: 12, height: 12 } }));
  expect(Math.min(...corner.data)).toBeGreaterThanOrEqual(254);
});

test('at 1280 px, the panel is beside the picture', async () => {
  const { page } = await openDemo('scene=Neon&paused&host=three', { width: 1280, height: 120 });
  const [view, panel] = await Promise.all(['#view', '.lil-root'].map((part) => page.locator(part).boundingBox()));
  expect(view.x + view.width).toBeLessThanOrEqual(panel.x);
});

test('settings copy as code and as a link, and files download', async () => {
  const demo = await openDemo('scene=Charts&host=pmndrs');
  const { page, control } = demo;
  await demo.unfold('Controls', 'Display', 'download');
  await control('Hue shift').locator('input').fill('1');
  const copied = async (name) => {
    await demo.press(name);
    await page.locator('#notice.info').waitFor();
    return page.evaluate(() => navigator.clipboard.readText());
  };
  expect(await copied('Copy settings as code')).toMatch(/display: \{\s+hueShift: 1\s/);
  const link = await copied('Copy link');

  await control('Video length (s)').locator('input').fill('0.1');
  for (const [name, start] of [
    ['HDR photo (JPEG)', 'ns.adobe.com'],
    ['HDR10 still', 'PNG'],
    ['HDR10 video', 'webm'],
    ['Grade LUT', 'LUT_3D_SIZE 33'],
    ['View LUT', 'LUT_3D_SIZE 65'],
    ['Preset', 'preset'],
  ]) {
    const [download] = await Promise.all([page.waitForEvent('download'), demo.press(name)]);
    expect(readFileSync(await download.path(), 'latin1').slice(0, 200), name).toContain(start);
  }

  const shown = await picture(page, CHROME);
  await page.close();
  const linked = await openDemo(`${link.split('#')[1]}&host=pmndrs`);
  expect(difference(shown, await picture(linked.page, CHROME))).toBe(0);
});

test('on a phone, everything fits and the controls start folded', async () => {
  const { page } = await openDemo('scene=Charts&settings={"bloom":7}', { width: 360, height: 640 });
  expect(await page.textContent('#notice.error span')).toMatch(/link.*bloom must be/);
  for (const part of await page.locator('.lil-root, header, nav button, #notice').all()) {
    const { x, y, width, height } = await part.boundingBox();
    expect([x >= 0, y >= 0, x + width <= 360, y + height <= 640, height < 200]).toEqual([true, true, true, true, true]);
  }
});

test.each(['webgl', 'composer', 'postprocessing', 'webgpu', 'xr', 'views', 'depth'])(
  'the %s example draws',
  async (name) => {
    await expectPicture(await openPage(`${addressOf(server)}examples/${name}.html`));
  },
);

test('the React example draws on the dev server, where StrictMode mounts twice', async () => {
  const dev = await (await createServer({ logLevel: 'error', mode: 'development', server: { port: 0 } })).listen();
  onTestFinished(() => dev.close());
  await expectPicture(await openPage(`${addressOf(dev)}examples/react.html`));
});
