import { expect, test } from 'vitest';
import { enableHdrCanvas } from 'three-hdr-pipeline/webgl';
import { createHdrRenderer } from 'three-hdr-pipeline/webgpu';
import { colorErrors, COLORS, colorRig, expectClose } from '../support/colors.ts';

test('createHdrRenderer falls back to WebGL2 by itself, with no error', async () => {
  const { renderer, ...got } = await createHdrRenderer();
  expect(got).toEqual({ backend: 'webgl', extended: false, reason: expect.stringMatching(/WebGPU.*WebGL2/) });
  const rig = await colorRig('webgpu-webgl2', {}, COLORS, { renderer });
  expectClose(await colorErrors(rig));
  expect(rig.hdr.status).toMatchObject({ backend: 'webgl', output: 'sdr' });
});

test('enableHdrCanvas stays SDR, and says why', async () => {
  const rig = await colorRig('three');
  const { route, reason } = await enableHdrCanvas(rig.renderer);
  expectClose(await colorErrors(rig));
  expect([route, reason]).toEqual(['none', expect.stringContaining('WebGPU')]);
  expect(rig.hdr.status).toMatchObject({ output: 'sdr', reason });
});
