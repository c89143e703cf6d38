// With the kept look, and nothing added, both pipelines give the renderer's own picture for any app.
import { describe, test } from 'vitest';
import { expectWithin, runBoth } from '../support/plain.ts';
import { randomApp, SIZE } from '../support/random-apps.ts';

/** Set VITE_RANDOM_APPS to try more. */
const MORE = +import.meta.env.VITE_RANDOM_APPS;

describe.each([
  ['webgl', 0, 24],
  ['webgpu', 1000, 10],
  ['webgpu-webgl2', 2000, 6],
])('%s', (host, first, count) => {
  test.each(Array.from({ length: MORE || count }, (_, i) => first + i))(
    'no pixel of app %i is more than a code off',
    async (seed) => {
      const { parameters, build, story } = randomApp(seed, host === 'webgl');
      const { plain, ours } = await runBoth(host, build, { parameters, size: SIZE, frames: 2 });
      expectWithin(1, ours, plain, story);
    },
  );
});
