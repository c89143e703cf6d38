import GUI from 'lil-gui';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { captureExr } from 'three-hdr-pipeline/capture';
import { addHdrControls } from 'three-hdr-pipeline/gui';
import { EXRLoader } from 'three/addons/loaders/EXRLoader.js';
import { FloatType } from 'three';
import { largestGap } from '../support/numbers.ts';
import { expectWithin } from '../support/plain.ts';
import { forWebGl, forWebGpu } from '../support/recolor/index.ts';
import { createRig, HOSTS, NODE_HOSTS, PLAIN, takeLogs } from '../support/rig.ts';
import { disc, sceneOf } from '../support/scenes.ts';

const stagesFor = (host) => [NODE_HOSTS.includes(host) ? forWebGpu : forWebGl];
const lamp = (x, color) => sceneOf(null, (camera) => [disc(camera, 5, [x, 0.25], 0.1, color)]);
/** What the stage makes of a lamp of 8, 4, 2 on the left. */
const [DRAWN, RECOLORED] = [
  [8, 4, 2],
  [4, 2, 8.5],
];

describe.each(HOSTS)('%s', (host) => {
  test('a listed stage is on, and the later stages and a capture take the picture that it hands on', async () => {
    const settings = { lens: { fringe: 2 }, exposure: { auto: false } };
    const rig = await createRig(host, { view: lamp(0.25, DRAWN), settings: { ...settings, stages: stagesFor(host) } });
    const ours = await rig.frame();
    const file = captureExr(rig.hdr);
    rig.set({ bloom: { enabled: false }, lens: { fringe: 0 } }).render();
    const { data } = new EXRLoader().setDataType(FloatType).parse(await (await file).arrayBuffer());
    expect(largestGap(data.subarray(4 * (35 * 64 + 48)).slice(0, 3), RECOLORED)).toBeLessThan(0.01);

    rig.set({ ...settings, bloom: { enabled: true }, recolor: { enabled: false } });
    expectWithin(1, ours, await rig.show(lamp(0.75, RECOLORED)).frame());
  });

  test('compileAsync compiles it, also while it is off', async () => {
    const settings = { ...PLAIN, quality: 'low', stages: stagesFor(host), recolor: { enabled: false } };
    const rig = await createRig(host, { view: lamp(0.25, DRAWN), settings, fresh: true });
    await rig.hdr.compileAsync(...(rig.composer ? [rig.composer] : []), { recolor: { enabled: true } });
    const spies = [
      vi.spyOn(WebGL2RenderingContext.prototype, 'linkProgram'),
      vi.spyOn(GPUDevice.prototype, 'createRenderPipeline'),
    ];
    expect((await rig.set({ recolor: { enabled: true } }).frame()).at(48, 12)[2]).toBeGreaterThan(250);
    for (const spy of spies) expect(spy).not.toHaveBeenCalled();
  });
});

test('it has controls only where it is listed', async () => {
  const gui = new GUI();
  onTestFinished(() => gui.destroy());
  const titlesWith = async (settings) =>
    addHdrControls(gui, (await createRig('three', { settings })).hdr).folders.map(({ _title }) => _title);
  expect(await titlesWith({ stages: [forWebGl] })).toContain('Recolor');
  expect(await titlesWith({})).not.toContain('Recolor');
});

test("another renderer's stage, and one in a single pass, say what to do", async () => {
  const rig = await createRig('webgl', { settings: { stages: [forWebGpu] } });
  expect(() => rig.render()).toThrow(/recolor has no shaders for this renderer/);
  const passes = ({ DisplayMapPass }, _, settings) => [new DisplayMapPass(settings)];
  (await createRig('three', { settings: { stages: [forWebGl] }, passes })).render();
  expect(takeLogs()).toEqual([expect.stringContaining('opt-in stages have no single pass')]);
});
