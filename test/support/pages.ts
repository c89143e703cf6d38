// Runs in Node: opens pages in Chrome, and looks at them.
import { decode } from 'fast-png';
import { chromium } from 'playwright';
import { afterAll, expect, onTestFinished } from 'vitest';
import { launchOptions } from '../../tools/browser.ts';

let browser;
afterAll(() => browser?.close());

/** Runs in the page. Frames are dear on a software GPU, so they are few unless `framesWanted` asks, and each waits for the last. */
function paceFrames() {
  const { requestAnimationFrame: request } = window;
  const { submit } = GPUQueue.prototype;
  const { drawArrays } = WebGL2RenderingContext.prototype;
  const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const waiting = new Map();
  let [queue, gl, ids] = [null, null, 0];
  GPUQueue.prototype.submit = function (...parts) {
    return submit.apply((queue = this), parts);
  };
  WebGL2RenderingContext.prototype.drawArrays = function (...parts) {
    return drawArrays.apply((gl = this), parts);
  };
  window.requestAnimationFrame = (callback) => (waiting.set(++ids, callback), ids);
  window.cancelAnimationFrame = (id) => waiting.delete(id);
  request(async function frame(time) {
    for (const [id, callback] of [...waiting]) if (waiting.delete(id)) queueMicrotask(() => callback(time));
    window.framesWanted = false;
    await sleep(0);
    for (let waited = 0; waited < 1500 && !window.framesWanted; waited += 20) await sleep(20);
    await queue?.onSubmittedWorkDone().catch(() => undefined);
    // Unlike finish(), this waits for the GPU.
    gl?.getError();
    request(frame);
  });
}

/** The test fails if the page logs an error, or asks another host for anything. */
export async function openPage(url, viewport = { width: 320, height: 200 }) {
  browser ??= await chromium.launch(launchOptions());
  const context = await browser.newContext({ viewport, permissions: ['clipboard-read', 'clipboard-write'] });
  const page = await context.newPage();
  page.setDefaultTimeout(90_000);
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  await context.route(
    (address) => address.protocol.startsWith('http') && address.origin !== new URL(url).origin,
    (route) => {
      problems.push(route.request().url());
      return route.abort();
    },
  );
  onTestFinished(async () => {
    await context.close();
    expect(problems).toEqual([]);
  });
  await page.addInitScript(paceFrames);
  await page.goto(url);
  return page;
}

export async function picture(page, style = '') {
  await page.evaluate(async () => {
    for (let i = 0; i < 2; i++)
      await new Promise((resolve) => ((window.framesWanted = true), requestAnimationFrame(resolve)));
  });
  return decode(await page.screenshot({ style })).data;
}

/** The fraction of values that differ by more than 3 codes. */
export const difference = (a, b) => a.filter((value, i) => Math.abs(value - b[i]) > 3).length / a.length;

/** Waits until the page shows a picture with a wide range of tones. */
export async function expectPicture(page, leastTones = 180) {
  const tones = async () => new Set(await picture(page, '.lil-gui { display: none }')).size;
  await expect.poll(tones, { timeout: 60_000 }).toBeGreaterThan(leastTones);
}

export const addressOf = (server) => server.resolvedUrls.local[0];
