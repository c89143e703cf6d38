// Runs before each file of browser tests. A warning or error that a test does not take fails it: that is how shaders report.
import { afterEach, beforeEach, expect, vi } from 'vitest';

const logged = (globalThis.logged ??= []);

beforeEach(() => {
  for (const level of ['warn', 'error'])
    vi.spyOn(console, level).mockImplementation((...parts) => logged.push(parts.join(' ')));
});
afterEach(() => {
  vi.restoreAllMocks();
  const text = logged.splice(0).join('\n');
  expect(text, text).toBe('');
});
