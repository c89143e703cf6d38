// What Firefox lacks, and what its driver does differently.
import { expect, test, vi } from 'vitest';
import { recordHdrVideo } from 'three-hdr-pipeline/capture';
import { createHdrRenderer } from 'three-hdr-pipeline/webgpu';
import { expectNanToBeBlack } from '../support/nan.ts';
import { createRig, HOSTS, PLAIN } from '../support/rig.ts';
import { grey, imageScene } from '../support/scenes.ts';

test('createHdrRenderer falls back to SDR, and says why', async () => {
  const { renderer, ...got } = await createHdrRenderer();
  expect(got).toEqual({ backend: 'webgpu', extended: false, reason: expect.stringContaining('no rgba16float canvas') });
  expect((await (await createRig('webgpu', { renderer, settings: PLAIN })).frame()).at(9, 9)[1]).toBe(118);
});

test('recordHdrVideo rejects with our own error, before it renders', async () => {
  const render = vi.fn();
  await expect(recordHdrVideo((await createRig('three')).hdr, { seconds: 1, render })).rejects.toThrow(
    /cannot record HDR video/,
  );
  expect(render).not.toHaveBeenCalled();
});

test.each(HOSTS)('%s: an overflow is white, and a NaN black', async (host) => {
  const view = imageScene(3, 1, (x) => grey([7e4, 1e9, NaN][x]));
  const rig = await createRig(host, { width: 3, height: 1, view, settings: PLAIN });
  expect((await rig.set({ exposure: { compensation: -20 } }).frame()).row(0)).toEqual([255, 255, 0]);
});

test('every NaN is black', expectNanToBeBlack);
