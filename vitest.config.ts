import { playwright } from '@vitest/browser-playwright';
import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';
import { baselineCommands } from './test/support/baselines.ts';
import { decodeUltraHdr } from './test/support/ultra-hdr.ts';
import { launchOptions, type BrowserKind } from './tools/browser.ts';

const LIBRARIES = [
  'mediabunny',
  'react',
  'react/jsx-runtime',
  'react/jsx-dev-runtime',
  'react-dom/client',
  '@react-three/fiber',
  '@react-three/drei',
  '@react-three/postprocessing',
  'three',
  'three/webgpu',
  'three/tsl',
  'postprocessing',
  'n8ao',
  'iwer',
  'gsap',
  'vue',
  'troika-three-text',
  'three-custom-shader-material/vanilla',
];

function inChrome(name: string, include: string[], kind: BrowserKind, split?: string): TestProjectInlineConfiguration {
  return {
    extends: './vite.config.ts',
    // Finding a dependency late would reload the page in the middle of a test.
    optimizeDeps: {
      noDiscovery: true,
      include: split ? LIBRARIES : [],
    },
    cacheDir: `node_modules/.vite/${name}`,
    test: {
      name,
      include,
      testTimeout: 180_000,
      setupFiles: ['test/support/logs.ts'],
      // Files share their renderers.
      isolate: false,
      browser: {
        enabled: true,
        headless: true,
        screenshotFailures: false,
        provider: playwright({ launchOptions: launchOptions(kind) }),
        // A browser compiles shaders on one thread, so two of them share the files.
        instances: split
          ? [
              { browser: 'chromium', name: `${name}-1`, include: [split] },
              { browser: 'chromium', name: `${name}-2`, exclude: [split] },
            ]
          : [{ browser: 'chromium' }],
        commands: { ...baselineCommands, decodeUltraHdr },
      },
    },
  };
}

/** The oldest three that `/webgpu` runs on. It also has the passes that r188 has removed. */
function onOlderThree(include: string[]): TestProjectInlineConfiguration {
  const project = inChrome('older-three', include, {});
  return {
    ...project,
    resolve: { alias: [{ find: /^three($|\/.*)/, replacement: 'three-older$1' }] },
  };
}

export default defineConfig({
  test: {
    projects: [
      { extends: './vite.config.ts', test: { name: 'unit', include: ['test/unit/*.test.ts'], testTimeout: 60_000 } },
      inChrome('gpu', ['test/gpu/*.test.{ts,tsx}'], {}, 'test/gpu/[a-g]*.test.ts'),
      inChrome('hdr-display', ['test/browsers/hdr-display.test.ts'], { hdrDisplay: true }),
      inChrome('hdr-experimental', ['test/browsers/hdr-display.test.ts'], { hdrDisplay: true, experimental: true }),
      inChrome('no-webgpu', ['test/browsers/no-webgpu.test.ts'], { hdrDisplay: true, webgpu: false }),
      onOlderThree(['test/older-three/*.test.ts']),
      {
        test: {
          name: 'apps',
          include: ['test/apps/*.test.ts'],
          testTimeout: 300_000,
          hookTimeout: 300_000,
          maxWorkers: 2,
          sequence: { groupOrder: 1 },
        },
      },
    ],
  },
});
