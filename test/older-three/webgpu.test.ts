// The oldest three that /webgpu runs on.
import { describe, expect, onTestFinished, test } from 'vitest';
import { pass } from 'three/tsl';
import { ACESFilmicToneMapping, Color, EqualStencilFunc, RenderPipeline, REVISION } from 'three/webgpu';
import { hdr, lensFlare } from 'three-hdr-pipeline/webgpu';
import { heightFog } from '../../examples/depth-effects.ts';
import { barScene, expectFocused, FOCUS } from '../support/bars.ts';
import { largestGap } from '../support/numbers.ts';
import { BARE, expectWithin, plainFrame, runBoth } from '../support/plain.ts';
import { randomApp, SIZE } from '../support/random-apps.ts';
import { createRig, nextAnimationFrame, NODE_HOSTS, readCanvas, takeLogs } from '../support/rig.ts';
import { disc, sceneOf } from '../support/scenes.ts';

test('it is r183', () => expect(REVISION).toBe('183'));

test('with a stencil buffer on WebGPU it focuses, and a mark that the stencil cuts says which three it needs', async () => {
  const view = barScene();
  const rig = await createRig('webgpu', {
    width: 96,
    height: 96,
    view,
    settings: FOCUS,
    parameters: { stencil: true },
  });
  expectFocused(await rig.frame());
  const [, bar] = view.scene.children;
  Object.assign(bar.material, { stencilWrite: true, stencilFunc: EqualStencilFunc });
  rig.hdr.mark(bar, { glow: 0 });
  expectFocused(await rig.frame());
  expect(takeLogs()).toEqual([expect.stringContaining('needs three r187')]);
});

describe.each(NODE_HOSTS)('%s', (host) => {
  test('HdrPipeline focuses, and takes marks', async () => {
    const rig = await createRig(host, { width: 96, height: 96, view: barScene(), samples: 4, settings: FOCUS });
    expectFocused(await rig.frame());
    const view = sceneOf('#3a7bd5', (camera) => [disc(camera, 15, [0.5, 0.5], 0.2, new Color('#ff8800'))]);
    rig.show(view).hdr.mark(view.scene.children[0], { exact: true });
    expect(largestGap([255, 136, 0], (await rig.frame()).at(48, 48))).toBeLessThanOrEqual(1);
  });

  test("a flare, 'gt7' and an effect that reads depth all draw", async () => {
    const view = sceneOf('#000000', (camera) => [disc(camera, 5, [0.25, 0.25], 0.03, [500, 0, 0])]);
    const settings = { stages: [lensFlare], exposure: { auto: false }, display: { mapper: 'gt7' } };
    const rig = await createRig(host, { width: 96, height: 96, view, settings });
    const clear = await rig.frame();
    rig.hdr.addEffect(heightFog);
    // A ghost, the streak, and the fog.
    for (const [code] of [clear.at(56, 56), clear.at(50, 24), (await rig.frame()).at(5, 90)])
      expect(code).toBeGreaterThan(40);
    expect(clear.at(5, 90)[0]).toBeLessThanOrEqual(1);
  });

  test.each([1000, 1001, 1002, 1009])('the kept look holds for app %i', async (seed) => {
    const { parameters, build, story } = randomApp(seed, false);
    const { plain, ours } = await runBoth(host, build, { parameters, size: SIZE, frames: 2 });
    expectWithin(1, ours, plain, story);
  });

  test("hdr() has the renderer's look from its first frame", async () => {
    const rig = await createRig(host, { view: barScene() });
    rig.renderer.toneMapping = ACESFilmicToneMapping;
    const plain = await plainFrame(rig);
    const node = hdr(pass(rig.scene, rig.camera), BARE);
    onTestFinished(() => node.dispose());
    const pipeline = new RenderPipeline(rig.renderer, node);
    for (let frame = 0; frame < 2; frame++) {
      await nextAnimationFrame();
      pipeline.render();
      expectWithin(1, await readCanvas(rig.renderer), plain, `frame ${frame}`);
    }
  });

  test('compileAsync says which three it needs, and the pipeline goes on drawing', async () => {
    const rig = await createRig(host, { view: barScene(), settings: BARE });
    await expect(rig.hdr.compileAsync()).rejects.toThrow(/compileAsync needs three r187 or later; found r183/);
    expectWithin(1, await rig.frame(), await plainFrame(rig));
  });
});
