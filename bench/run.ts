// Runs the benchmark page in headless Chrome. Arguments go to its query, as in `rounds=9 parts=pmndrs`.
import { chromium } from 'playwright';
import { createServer } from 'vite';
import { launchOptions } from '../tools/browser.ts';

const PICTURE = 'test-results/side-by-side.png';

const server = await (await createServer({ logLevel: 'warn', server: { port: 0, hmr: false } })).listen();
const browser = await chromium.launch(launchOptions());
try {
  const page = await browser.newPage({ viewport: { width: 1700, height: 900 } });
  const failure = new Promise<never>((_, reject) => {
    page.on('pageerror', reject);
    page.on('console', (message) => message.type() === 'error' && reject(new Error(message.text())));
  });
  await page.goto(`${server.resolvedUrls?.local[0]}bench/?${process.argv.slice(3).join('&')}`);
  const report = await Promise.race([page.waitForSelector('[data-done]', { timeout: 0 }), failure]);
  console.log(await report.textContent());
  if (await page.locator('figure').count()) {
    await page.locator('#pictures').screenshot({ path: PICTURE });
    console.log(`Side-by-side pictures: ${PICTURE}`);
  }
} finally {
  await browser.close();
  await server.close();
}
