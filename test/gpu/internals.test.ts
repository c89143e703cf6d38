// A later three may lack a member that is no part of its documented API. The error must then name it.
import { describe, expect, test } from 'vitest';
import { createRenderer, createRig } from '../support/rig.ts';

const SOURCES = import.meta.glob('../../{src/gpu,hosts}/**/*.ts', { query: '?raw', import: 'default', eager: true });
const textOf = (isCheck) =>
  Object.entries(SOURCES)
    .flatMap(([path, text]) => (path.endsWith('needed-internals.ts') === isCheck ? [text] : []))
    .join();

test('the check names each private member of three that the source reads', () => {
  // three has these only once they are set, and the tests for Quest show that it heeds them. The others are not three's.
  const unchecked = ['__useRenderToTexture', '_autoAllocateDepthBuffer', '__r3f', '__v_skip'];
  const used = new Set(textOf(false).match(/(?<![\w\d])__?[a-z]\w+/g));
  expect(used.size).toBeGreaterThan(12);
  expect([...used].filter((name) => !unchecked.includes(name) && !textOf(true).includes(name))).toEqual([]);
});

describe.each([
  ['webgl', ['renderBufferDirect', 'state.setMaterial', 'state.buffers.color.setLocked', '_outputColorSpace']],
  ['webgpu', ['contextNode', '_compilationPromises', '_nodes.nodeFrame', 'backend.device']],
])('%s', (host, paths) => {
  test('a renderer that lacks a member gets an error that names it', async () => {
    const renderer = await createRenderer(host);
    for (const path of paths) {
      const rig = await createRig(host, { renderer });
      const names = path.split('.');
      const name = names.pop();
      const owner = names.reduce((each, step) => each[step], renderer);
      const value = owner[name];
      delete owner[name];
      expect
        .soft(() => rig.render())
        .toThrow(new RegExp(`needs renderer\\.${path}.*, which three r\\d+ does not have`));
      owner[name] = value;
    }
  });
});
