import { describe, expect, test } from 'vitest';
import * as pmndrs from 'postprocessing';
import * as THREE from 'three';
import { FXAAPass } from 'three/addons/postprocessing/FXAAPass.js';
import { OutputPass } from 'three/addons/postprocessing/OutputPass.js';
import { ShaderPass } from 'three/addons/postprocessing/ShaderPass.js';
import { CopyShader } from 'three/addons/shaders/CopyShader.js';
import { HdrPass } from 'three-hdr-pipeline/webgl';
import { lutOf, warm } from '../support/numbers.ts';
import { COMPOSERS, createRenderer, createRig, readCanvas, takeLogs } from '../support/rig.ts';
import { LIT_FOCUS, litScene } from '../support/scenes.ts';

const FULL = { depthOfField: LIT_FOCUS, grade: { lut: lutOf(warm), contrast: 0.3 } };
const litRig = (host, options) =>
  createRig(host, { width: 256, height: 144, view: litScene(), settings: FULL, ...options });
const fused = async (host, settings = FULL) => (await litRig(host, { settings })).frame();

const singles = (order) => (entry, camera, settings) =>
  ['EyeAdaptation', ...order, 'Grade', 'DisplayMap', 'Encode'].map((name) =>
    name === 'DepthOfField' ? new entry.DepthOfFieldPass(camera, settings) : new entry[`${name}Pass`](settings),
  );

async function expectSteadily(rig, expected, share = 0.995) {
  // The buffers trade places from frame to frame.
  for (let frame = 0; frame < 3; frame++)
    expect((await rig.frame()).agreement(expected, 2), `frame ${frame}`).toBeGreaterThan(share);
}

describe.each(COMPOSERS)('%s', (host) => {
  const copy = () =>
    host === 'three'
      ? new ShaderPass(CopyShader)
      : new pmndrs.EffectPass(undefined, new pmndrs.BrightnessContrastEffect());

  test.each([
    ['a PQ LUT', FULL],
    ['a legacy LUT and Display P3', { ...FULL, grade: { lut: lutOf(warm, 'srgb') }, display: { gamut: 'display-p3' } }],
    ['HDR10', { ...FULL, display: { output: 'hdr10' } }],
  ])('the six single passes give the fused picture, with %s', async (_, settings) => {
    await expectSteadily(
      await litRig(host, { settings, passes: singles(['DepthOfField', 'Bloom']) }),
      await fused(host, settings),
    );
  });

  test('bloom may come before depth of field', async () => {
    const rig = await litRig(host, { passes: singles(['Bloom', 'DepthOfField']) });
    const expected = await fused(host);
    const first = await rig.frame();
    await expectSteadily(rig, first, 0.999);
    expect(first.agreement(expected, 6)).toBeGreaterThan(0.97);
    for (const stage of ['bloom', 'depthOfField']) {
      expect(
        (await rig.set({ bloom: { enabled: true }, [stage]: { enabled: false } }).frame()).agreement(first, 1),
      ).toBeLessThan(0.97);
    }
  });

  test('a single pass that comes last encodes', async () => {
    const rig = await litRig(host, { passes: (entry) => [new entry.DisplayMapPass()] });
    await expectSteadily(rig, await fused(host, { exposure: { auto: false }, bloom: { enabled: false } }));
  });

  test('followed by antialiasing, the picture is mapped and encoded once', async () => {
    const smooth = (camera) =>
      host === 'three' ? new FXAAPass() : new pmndrs.EffectPass(camera, new pmndrs.SMAAEffect());
    const rig = await litRig(host, {
      passes: (entry, camera, settings) => [new entry.HdrPass(camera, settings), smooth(camera)],
    });
    rig.renderer.toneMapping = THREE.ACESFilmicToneMapping;
    await expectSteadily(rig, await fused(host), 0.9);
  });

  test.each([1, 2])('depth survives %i other passes ahead of it', async (count) => {
    const passes = (entry, camera, settings) => [
      ...Array.from({ length: count }, copy),
      new entry.HdrPass(camera, settings),
    ];
    const rig = await litRig(host, { passes });
    // three's composer shows a pass the renderer only when it first runs.
    if (host === 'three') rig.render();
    await expectSteadily(rig, await fused(host));
  });

  test('multisampled depth survives other passes too', async () => {
    const passes = (entry, camera, settings) => [copy(), copy(), new entry.HdrPass(camera, settings)];
    const rig = await litRig(host, { passes, samples: 4 });
    rig.render();
    await expectSteadily(rig, await (await litRig(host, { samples: 4 })).frame());
  });

  test('an 8-bit buffer gets one warning that names the fix', async () => {
    const rig = await litRig(host, { bufferType: THREE.UnsignedByteType, fresh: true, passes: singles(['Bloom']) });
    rig.render();
    rig.render();
    expect(takeLogs()).toEqual([expect.stringMatching(/8-bit.*HalfFloatType/)]);
  });

  const oldMapper = () =>
    host === 'three' ? new OutputPass() : new pmndrs.EffectPass(undefined, new pmndrs.ToneMappingEffect());

  test.each(['before', 'after'])("the app's old mapper, left %s the pass, is named once", async (place) => {
    const passes = (entry, camera) => [new entry.HdrPass(camera)].toSpliced(place === 'after' ? 1 : 0, 0, oldMapper());
    const rig = await createRig(host, { passes });
    for (let frame = 0; frame < 5; frame++) rig.render();
    expect(takeLogs()).toEqual([expect.stringMatching(/(OutputPass|ToneMappingEffect) is in the composer too/)]);
  });

  test('an app may switch between its old mapper and the pass, or map after a single pass, with no warning', async () => {
    const rig = await createRig(host, { passes: (entry, camera) => [oldMapper(), new entry.HdrPass(camera)] });
    for (const ours of [true, false, false, true, true, false, true, true]) {
      [rig.passes[0].enabled, rig.passes[1].enabled] = [!ours, ours];
      rig.render();
    }
    const single = await createRig(host, { passes: (entry) => [new entry.BloomPass(), oldMapper()] });
    for (let frame = 0; frame < 4; frame++) single.render();
    expect(takeLogs()).toEqual([]);
  });

  test('single passes say which effects they lack', async () => {
    const rig = await litRig(host, {
      settings: { lens: { grain: 0.5 } },
      passes: (entry, _, settings) => [new entry.DisplayMapPass(settings)],
    });
    rig.render();
    rig.render();
    expect(takeLogs()).toEqual([expect.stringMatching(/lens settings.*Use HdrPass/)]);
  });

  test('a missing camera is named', async () => {
    await expect(litRig(host, { passes: (entry) => [new entry.HdrPass({ bloom: {} })] })).rejects.toThrow(
      /first argument must be the scene's camera/,
    );
  });
});

test("pmndrs: the composer's own depth is used when another effect asks for it", async () => {
  const asking = () => Object.assign(new pmndrs.Pass(), { needsDepthTexture: true, needsSwap: false, render() {} });
  const rig = await litRig('pmndrs', {
    passes: (entry, camera, settings) => [asking(), new entry.HdrPass(camera, settings)],
  });
  const expected = await fused('pmndrs');
  await expectSteadily(rig, expected);
  rig.composer.removePass(rig.passes[0]);
  await expectSteadily(rig, expected);
});

test.each([true, false])(
  'setEffects maps and encodes once, with depth of field on from the start: %s',
  async (enabled) => {
    const { scene, camera } = litScene();
    const renderer = await createRenderer('three', { outputBufferType: THREE.HalfFloatType });
    renderer.setSize(256, 144, false);
    renderer.toneMapping = THREE.AgXToneMapping;
    const hdr = new HdrPass(camera, { ...FULL, depthOfField: { ...LIT_FOCUS, enabled } });
    renderer.setEffects([hdr]);
    hdr.settings.depthOfField.enabled = true;
    await expectSteadily({ frame: () => (renderer.render(scene, camera), readCanvas(renderer)) }, await fused('three'));
    expect(renderer.toneMapping).toBe(THREE.AgXToneMapping);
  },
);

test('setEffects with antialiasing finds depth when depth of field is turned on later', async () => {
  const { scene, camera } = litScene();
  const renderer = await createRenderer('three', { outputBufferType: THREE.HalfFloatType, antialias: true });
  renderer.setSize(256, 144, false);
  const hdr = new HdrPass(camera, { ...FULL, depthOfField: { ...LIT_FOCUS, enabled: false } });
  renderer.setEffects([hdr]);
  hdr.settings.depthOfField.enabled = true;
  // This buffer resolves its depth only from the next frame on.
  renderer.render(scene, camera);
  await expectSteadily(
    { frame: () => (renderer.render(scene, camera), readCanvas(renderer)) },
    await (await litRig('three', { samples: 4 })).frame(),
  );
});
