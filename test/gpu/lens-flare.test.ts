import { describe, expect, onTestFinished, test } from 'vitest';
import * as THREE from 'three';
import { pass } from 'three/tsl';
import { RenderPipeline } from 'three/webgpu';
import { hdr, lensFlare } from 'three-hdr-pipeline/webgpu';
import { countDraws } from '../../bench/count.ts';
import { srgbToLinear } from '../../src/color/transfer.ts';
import { entryOf } from '../support/app.ts';
import {
  DISTANCE_AS_GREEN,
  expectGhostAndDistance,
  LAMP_SETTINGS,
  lampBeforeWall,
} from '../support/flare-and-depth.ts';
import { largestGap, sum } from '../support/numbers.ts';
import { expectWithin } from '../support/plain.ts';
import { createRig, HOSTS, NODE_HOSTS, readCanvas, takeLogs } from '../support/rig.ts';
import { card, disc, floatTexture, grey, perspective, sceneOf } from '../support/scenes.ts';

const [WIDTH, HEIGHT] = [320, 180];
const GOLD = [50, 20, 4];
const LINEAR = { exposure: { auto: false }, display: { mapper: 'none', dither: false } };
const WHITE = floatTexture(1, 1, () => grey(1));

const lampAt = (place, radius = 0.03, color = GOLD, background = '#000000') =>
  sceneOf(background, (camera) => [disc(camera, 5, place, radius, color)], perspective(WIDTH / HEIGHT));

const rigOf = (host, view, lensFlare = {}, more = {}) =>
  createRig(host, {
    width: WIDTH,
    height: HEIGHT,
    view,
    settings: { ...LINEAR, stages: [entryOf(host).lensFlare], lensFlare },
    ...more,
  });

/** The light that the flare adds to each pixel. */
async function flareOf(rig, setting = 'enabled', values = [false, true]) {
  const signalWith = (value) => rig.set({ lensFlare: { [setting]: value } }).signal();
  const [without, flare] = [await signalWith(values[0]), await signalWith(values[1])];
  flare.data.forEach((value, i) => (flare.data[i] = srgbToLinear(value) - srgbToLinear(without.data[i])));
  return flare;
}

const redsOf = (pixels, left = 0, right = pixels.width) =>
  pixels.all.flatMap(([red], i) => (i % pixels.width >= left && i % pixels.width < right ? red : []));
const mostOf = (values) => values.reduce((a, b) => Math.max(a, b));

describe.each(HOSTS)('%s', (host) => {
  test('ghosts lie on the line through the middle and the streak on the row, in the colour of the light', async () => {
    const rig = await rigOf(host, lampAt([0.2, 0.25]), {}, { samples: 4 });
    const flare = await flareOf(rig);
    const along = (scale) => flare.at(Math.floor(160 - 96 * scale), Math.floor(90 - 45 * scale)).slice(0, 3);
    for (const color of [along(0.45), along(-0.35), along(-0.8), flare.at(120, 45).slice(0, 3)]) {
      expect(color[0]).toBeGreaterThan(0.005);
      color.forEach((light, i) => expect(Math.abs(light / color[0] / (GOLD[i] / GOLD[0]) - 1)).toBeLessThan(0.05));
    }
    // Between the ghosts, off their line, and where a streak would wrap round.
    for (const [red] of [along(0), flare.at(64, 135), flare.at(256, 45), flare.at(319, 45)])
      expect(Math.abs(red)).toBeLessThan(1e-4);
  });

  test('with no light above white nothing changes, and there is no further full-size draw', async () => {
    const view = lampAt([0.2, 0.25], 0.1, grey(1), '#ffffff');
    view.scene.add(card(view.camera, 6, [0.1, 0, 0.9, 1], grey(0.01)));
    const rig = await rigOf(host, view, { ghosts: 1, streak: 1, dirt: WHITE, dirtStrength: 1 });
    const frameWith = (enabled) => rig.set({ lensFlare: { enabled } }).frame();
    expectWithin(0, await frameWith(true), await frameWith(false));
    // The bright pass is then rounded to other floats.
    rig.set({ bloom: { scatter: 0.2, threshold: 0.5 } });
    expectWithin(1, await frameWith(true), await frameWith(false));

    const targets = new Set();
    rig.set({ lensFlare: { enabled: true } });
    countDraws({ renderer: rig.renderer, render: () => rig.render() }, rig.scene, targets);
    const ours = [...targets].filter(({ texture }) => texture.name.includes('flare'));
    expect([ours.length, ours.filter(({ width, height }) => width * height > (WIDTH * HEIGHT) / 3)]).toEqual([4, []]);
  });

  test("nothing crosses from one of an ArrayCamera's views to the other", async () => {
    const view = sceneOf('#000000', (camera) => [disc(camera, 5, [0.8, 0.3], 0.03, GOLD)]);
    const cameras = [0, 1].map((i) =>
      Object.assign(view.camera.clone().rotateY(3 * i), { viewport: new THREE.Vector4(160 * i, 0, 160, HEIGHT) }),
    );
    for (const camera of cameras) camera.updateMatrixWorld();
    const strong = { ghosts: 1, streak: 1, dirt: WHITE };
    const flare = await flareOf(await rigOf(host, { ...view, camera: new THREE.ArrayCamera(cameras) }, strong));
    expect([flare.at(159, 54)[0] > 0.05, flare.at(63, 102)[0] > 0.02]).toEqual([true, true]);
    expect(mostOf(redsOf(flare, 160))).toBe(0);
  });

  test('dirt is the right way up, is cropped to cover the picture, and shows near a light', async () => {
    // Of its four rows, the top and the bottom one are cut off. Its top left is dirty.
    const dirt = floatTexture(4, 4, (x, y) => grey(x < 2 && y !== 2 ? 1 : 0));
    const flare = await flareOf(
      await rigOf(host, lampAt([0.5, 0.5]), { ghosts: 0, streak: 0, dirt }),
      'dirtStrength',
      [0, 0.3],
    );
    expect(flare.at(148, 78)[0]).toBeGreaterThan(0.01);
    for (const [red] of [flare.at(172, 78), flare.at(148, 102), flare.at(2, 40)])
      expect(Math.abs(red)).toBeLessThan(1e-4);
  });
});

describe.each(['webgl', 'webgpu'])('%s', (host) => {
  test('the flare of a light of two pixels is steady as that crosses the texels', async () => {
    const view = sceneOf('#000000', (camera) => [card(camera, 5, [0, 0, 2 / 448, 2 / 448], [1000, 0, 0])]);
    const rig = await rigOf(host, view, {}, { width: 448, height: 448 });
    const [lamp] = view.scene.children;
    const pixel = (10 * Math.tan(Math.PI / 9)) / 448;
    const seen = [];
    for (let step = 0; step < 5; step++) {
      lamp.position.set((step - 124) * pixel, (124 - step) * pixel, -5);
      const flare = await flareOf(rig);
      const streak = Array.from({ length: 41 }, (_, y) => flare.at(160 + step, 80 + y)[0]);
      const ghosts = redsOf(flare).slice(448 * 240);
      seen.push([sum(streak), mostOf(streak), sum(ghosts), mostOf(ghosts)]);
    }
    const ripples = seen[0].map((_, i) => mostOf(seen.map((each) => each[i])) / -mostOf(seen.map((each) => -each[i])));
    for (const ripple of ripples) expect(ripple).toBeLessThan(1.15);
  });

  test('as a light leaves the picture, its flare fades out before it does', async () => {
    const rig = await rigOf(host, lampAt([0.5, 0.3], 0.01, [500, 0, 0]));
    const totals = [];
    for (let x = 30; x >= -2; x -= 4) {
      rig.show(lampAt([x / WIDTH, 0.3], 0.01, [500, 0, 0]));
      totals.push(sum(redsOf(await flareOf(rig), 40)));
    }
    expect(totals[0]).toBeGreaterThan(10);
    totals.slice(1).forEach((total, i) => expect(Math.abs(total - totals[i])).toBeLessThan(0.3 * totals[0]));
    expect(totals.at(-2)).toBeLessThan(0.06 * totals[0]);
  });
});

test('the sun flares more than a lamp, marks count, and the kept look and a transparent canvas show it', async () => {
  const ghostOf = async (rig) => (await rig.frame()).at(193, 105);
  const rig = await rigOf('webgl', lampAt([0.2, 0.25], 0.01, grey(50)));
  const [lamp] = await ghostOf(rig);
  expect((await ghostOf(rig.show(lampAt([0.2, 0.25], 0.01, grey(10000)))))[0]).toBeGreaterThan(3 * lamp);
  rig.hdr.mark(rig.scene.children[0], { glow: 0 });
  expect(await ghostOf(rig)).toEqual([0, 0, 0, 255]);

  const clear = await rigOf('webgl', lampAt([0.2, 0.25], 0.03, GOLD, null), {}, { parameters: { alpha: true } });
  const [red, , , alpha] = await ghostOf(clear.set({ display: { mapper: 'renderer' } }));
  expect([red > 20, alpha]).toEqual([true, red]);
});

test.each(NODE_HOSTS)('%s: hdr() has a flare, and an effect that reads depth', async (host) => {
  const { renderer, scene, camera } = await createRig(host, { width: 96, height: 96, view: lampBeforeWall() });
  const node = hdr(pass(scene, camera), { ...LAMP_SETTINGS, stages: [lensFlare] });
  onTestFinished(() => node.dispose());
  node.addEffect(DISTANCE_AS_GREEN);
  new RenderPipeline(renderer, node).render();
  expectGhostAndDistance(await readCanvas(renderer));
});

test('without bloom, and in a tile, it says once why it is off', async () => {
  const rig = await rigOf('webgl', lampAt([0.2, 0.25]));
  expect(
    largestGap(redsOf(await flareOf(rig.set({ bloom: { enabled: false } }))), new Float32Array(WIDTH * HEIGHT)),
  ).toBe(0);
  rig.set({ bloom: { enabled: true } }).camera.setViewOffset(640, 360, 0, 0, 320, 180);
  expect(mostOf(redsOf(await flareOf(rig)))).toBeLessThan(0.005);
  rig.render();
  expect(takeLogs()).toEqual([expect.stringContaining('bloom.enabled'), expect.stringContaining('tile')]);
});
