// Whatever drew the scene, the focus and the background are right from the first frame.
import { expect, test } from 'vitest';
import { N8AOPass, N8AOPostPass } from 'n8ao';
import * as pmndrs from 'postprocessing';
import { ClearMaskPass, MaskPass } from 'three/addons/postprocessing/MaskPass.js';
import { RenderPass } from 'three/addons/postprocessing/RenderPass.js';
import { RenderPixelatedPass } from 'three/addons/postprocessing/RenderPixelatedPass.js';
import { ShaderPass } from 'three/addons/postprocessing/ShaderPass.js';
import { SSAARenderPass } from 'three/addons/postprocessing/SSAARenderPass.js';
import { CopyShader } from 'three/addons/shaders/CopyShader.js';
import { expectFocused } from '../support/bars.ts';
import { COMPOSERS } from '../support/rig.ts';
import { expectSteadily, rigWith, SIDE } from '../support/scene-passes.ts';
import { card, grey, sceneOf } from '../support/scenes.ts';

const DRAWERS = {
  SSAARenderPass: ({ scene, camera }) => Object.assign(new SSAARenderPass(scene, camera), { sampleLevel: 2 }),
  RenderPixelatedPass: ({ scene, camera }) =>
    new RenderPixelatedPass(2, scene, camera, { normalEdgeStrength: 0, depthEdgeStrength: 0 }),
  N8AOPass({ scene, camera }) {
    const pass = new N8AOPass(scene, camera, SIDE, SIDE);
    Object.assign(pass.configuration, { gammaCorrection: false, aoRadius: 0.1, aoSamples: 2, denoiseIterations: 1 });
    return pass;
  },
};

test.each(Object.keys(DRAWERS))('after %s', async (name) => {
  await expectSteadily(await rigWith('three', (rig) => [DRAWERS[name](rig)], true));
});

test('after N8AOPostPass', async () => {
  const build = ({ scene, camera }) => {
    const pass = new N8AOPostPass(scene, camera, SIDE, SIDE);
    Object.assign(pass.configuration, { aoRadius: 0.1, aoSamples: 2, denoiseIterations: 1 });
    return [pass];
  };
  await expectSteadily(await rigWith('pmndrs', build));
});

test.each(COMPOSERS)('%s: an overlay that clears depth stays sharp, and the scene keeps its focus', async (host) => {
  const hud = sceneOf(null, (camera) => [card(camera, 1, [0.8, 0.05, 0.95, 0.25], grey(0.01))]);
  const overlay = () => {
    if (host === 'three')
      return [Object.assign(new RenderPass(hud.scene, hud.camera), { clear: false, clearDepth: true })];
    const pass = new pmndrs.RenderPass(hud.scene, hud.camera);
    pass.clearPass.setClearFlags(false, true, false);
    return [pass];
  };
  await expectSteadily(await rigWith(host, overlay), (pixels, ...rest) => {
    expectFocused(pixels, ...rest);
    expect(
      pixels
        .row(14, 2)
        .slice(70)
        .filter((code) => code > 30 && code < 205),
    ).toEqual([]);
  });
});

test.each(COMPOSERS)('%s: with a mask', async (host) => {
  // pmndrs's composer keeps nothing outside a mask.
  const area = host === 'three' ? [0.2, 0.2, 0.8, 0.8] : [0, 0, 1, 1];
  const mask = sceneOf(null, (camera) => [card(camera, 1, area, grey(1))]);
  const build = () =>
    host === 'three'
      ? [
          new MaskPass(mask.scene, mask.camera),
          new ShaderPass({ ...CopyShader, uniforms: { tDiffuse: {}, opacity: { value: 1 } } }),
          new ClearMaskPass(),
        ]
      : [
          new pmndrs.MaskPass(mask.scene, mask.camera),
          new pmndrs.EffectPass(undefined, new pmndrs.BrightnessContrastEffect()),
          new pmndrs.ClearMaskPass(),
        ];
  await expectSteadily(await rigWith(host, build, false, { stencilBuffer: true }));
});
