// three r188 has removed these passes. Apps on an earlier one still put them before ours.
import { expect, test } from 'vitest';
import { GTAOPass } from 'three/addons/postprocessing/GTAOPass.js';
import { SSAOPass } from 'three/addons/postprocessing/SSAOPass.js';
import { SSRPass } from 'three/addons/postprocessing/SSRPass.js';
import { TAARenderPass } from 'three/addons/postprocessing/TAARenderPass.js';
import { lutOf, warm } from '../support/numbers.ts';
import { createRig } from '../support/rig.ts';
import { expectSteadily, rigWith, SIDE } from '../support/scene-passes.ts';
import { LIT_FOCUS, litScene } from '../support/scenes.ts';

const DRAWERS = {
  TAARenderPass: ({ scene, camera }) => new TAARenderPass(scene, camera),
  'an accumulating TAARenderPass': ({ scene, camera }) =>
    Object.assign(new TAARenderPass(scene, camera), { accumulate: true, sampleLevel: 4 }),
  SSRPass: ({ renderer, scene, camera }) =>
    new SSRPass({ renderer, scene, camera, width: SIDE, height: SIDE, selects: [] }),
};

test.each(Object.keys(DRAWERS))('after %s', async (name) => {
  await expectSteadily(await rigWith('three', (rig) => [DRAWERS[name](rig)], true));
});

test('after SSAOPass', async () => {
  const build = ({ scene, camera }) => [Object.assign(new SSAOPass(scene, camera, SIDE, SIDE, 2), { maxDistance: 0 })];
  await expectSteadily(await rigWith('three', build));
});

test('GTAOPass draws the scene again, and does not hide its depth', async () => {
  const view = litScene();
  const options = {
    width: 256,
    height: 144,
    view,
    settings: { depthOfField: LIT_FOCUS, grade: { lut: lutOf(warm), contrast: 0.3 } },
  };
  const occlusion = Object.assign(new GTAOPass(view.scene, view.camera), { blendIntensity: 0 });
  const rig = await createRig('three', {
    ...options,
    passes: (entry, camera, settings) => [occlusion, new entry.HdrPass(camera, settings)],
  });
  rig.render();
  const expected = await (await createRig('three', options)).frame();
  for (let frame = 0; frame < 3; frame++)
    expect((await rig.frame()).agreement(expected, 2)).toBeGreaterThanOrEqual(0.995);
});
