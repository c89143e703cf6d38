import { describe, expect, test } from 'vitest';
import * as THREE from 'three';
import { compareLenses } from '../../bench/lens/compare.ts';
import { srgbToLinear } from '../../src/color/transfer.ts';
import { largestGap, random, sum } from '../support/numbers.ts';
import { createRenderer, createRig, HOSTS, PLAIN, takeLogs } from '../support/rig.ts';
import { card, disc, grey, imageScene, sceneOf } from '../support/scenes.ts';

// A tile from the middle of a 720p picture has its blur sizes, at a fraction of the cost.
const SIDE = 128;
const MIDDLE = SIDE / 2;
const LINEAR = { ...PLAIN, display: { mapper: 'none', dither: false } };
const LENS = { enabled: true, focusDistance: 5, focusRange: 0.2, maxBlur: 0.05 };

function lampAt(distance, level, [x, y] = [0, 0], more = () => []) {
  const view = sceneOf(null, (camera) => [
    disc(camera, distance, [0.5 + x / 720, 0.5 + y / 720], 2.5 / 720, grey(level)),
    ...more(camera),
  ]);
  view.camera.setViewOffset(720, 720, 360 - MIDDLE, 360 - MIDDLE, SIDE, SIDE);
  return view;
}

const lensRig = async (host, lens, samples = 0) =>
  (await createRig(host, { width: SIDE, height: SIDE, samples, settings: LINEAR })).set({
    depthOfField: { ...LENS, ...lens },
  });

/** Each pixel's light, with its place from the lamp. */
async function lightOf(rig, view, [x0, y0] = [0, 0]) {
  const { data } = await rig.show(view).signal();
  return Array.from({ length: SIDE * SIDE }, (_, i) => {
    const [x, y] = [(i % SIDE) + 0.5 - MIDDLE - x0, Math.floor(i / SIDE) + 0.5 - MIDDLE - y0];
    return { x, y, away: Math.hypot(x, y), light: srgbToLinear(data[4 * i + 1]) };
  });
}

/** The disc as the display shows it: where it falls to half in 24 directions, and how even it is within. */
function measure(pixels) {
  const core = pixels.filter(({ away }) => away < 3);
  const level = sum(core.map(({ light }) => light)) / core.length;
  const lit = pixels.filter(({ light }) => light > level / 2);
  const radius = Math.sqrt(lit.length / Math.PI);
  const outline = Array(24).fill(0);
  for (const { x, y, away } of lit) {
    const sector = Math.floor(24 * (Math.atan2(y, x) / (2 * Math.PI) + 1)) % 24;
    outline[sector] = Math.max(outline[sector], away);
  }
  const unevenness = Math.max(
    ...pixels.filter(({ away }) => away < radius - 4).map(({ light }) => Math.abs(light / level - 1)),
  );
  return { level, radius, outline, unroundness: Math.max(...outline) - Math.min(...outline), unevenness };
}

describe.each(HOSTS)('%s', (host) => {
  test('bokeh is round and even, near and far, dim and 60 times brighter', async () => {
    const rig = await lensRig(host);
    for (const [maxBlur, level] of [
      [0.05, 50],
      [0.02, 8],
    ]) {
      for (const distance of [1, 60]) {
        rig.set({ depthOfField: { maxBlur } });
        const dim = measure(await lightOf(rig, lampAt(distance, level)));
        const bright = measure(await lightOf(rig, lampAt(distance, 60 * level)));
        const label = `${maxBlur} at ${distance}: ${[dim.radius, bright.radius]}`;
        expect.soft(bright.level, label).toBeCloseTo(1, 2);
        expect.soft(Math.abs(dim.radius / (720 * maxBlur) - 1), label).toBeLessThan(0.05);
        expect.soft(bright.radius / dim.radius, label).toBeLessThanOrEqual(1.2);
        for (const { unroundness, unevenness } of [dim, bright]) {
          expect.soft(unroundness, label).toBeLessThanOrEqual(2.5);
          expect.soft(unevenness, label).toBeLessThanOrEqual(0.08);
        }
      }
    }
  });

  test('it neither pulses nor jumps as the light moves by fractions of a pixel', async () => {
    const rig = await lensRig(host, {}, 4);
    for (const level of [50, 3000]) {
      const discs = [];
      for (let step = 0; step < 9; step++) {
        const at = [0.6 * step, 0.35 * step];
        const pixels = await lightOf(rig, lampAt(60, level, at), at);
        // The share of the pixels that the lamp itself covers varies too.
        const sharp = await lightOf(rig.set({ depthOfField: { enabled: false } }), lampAt(60, 0.5, at));
        const covered = level > 50 ? 1 : sum(sharp.map((pixel) => pixel.light));
        rig.set({ depthOfField: LENS });
        const light = sum(pixels.map((pixel) => pixel.light));
        discs.push({
          ...measure(pixels),
          level: measure(pixels).level / covered,
          drift: Math.hypot(...['x', 'y'].map((axis) => sum(pixels.map((pixel) => pixel[axis] * pixel.light)) / light)),
        });
      }
      const span = (name) =>
        Math.max(...discs.map((each) => each[name])) / Math.min(...discs.map((each) => each[name])) - 1;
      expect.soft(span('radius'), `${level}`).toBeLessThan(0.025);
      expect.soft(span('level'), `${level}`).toBeLessThan(0.04);
      expect.soft(Math.max(...discs.map(({ drift }) => drift)), `${level}`).toBeLessThan(1);
    }
  });

  test.each([0, 4])(
    'a light in or just out of focus keeps its energy within 10 pixels, with %i samples',
    async (samples) => {
      const rig = await lensRig(host, {}, samples);
      rig.set({ display: { paperWhiteNits: 1 } });
      for (const [maxBlur, level] of [
        [0.05, 50],
        [0.02, 50],
        [0.05, 1],
        [0.02, 1],
      ]) {
        for (const distance of [5, 5.11, 5.125, 4.875]) {
          const pixels = await lightOf(rig.set({ depthOfField: { maxBlur } }), lampAt(distance, level, [0.3, 0.2]));
          const total = sum(pixels.map(({ light }) => light));
          const label = `${maxBlur}, ${level} at ${distance}`;
          expect
            .soft(sum(pixels.filter(({ away }) => away > 10).map(({ light }) => light)) / total, label)
            .toBeLessThan(0.02);
          expect.soft(total / ((level / 200) * Math.PI * 2.5 ** 2), label).toBeGreaterThan(0.6);
        }
      }
    },
  );

  test("the lens model gives a thin lens's blur, up to maxBlur, and blades give it corners", async () => {
    const rig = await lensRig(host, { model: 'lens', unitsPerMeter: 10 });
    for (const [fStop, distance] of [
      [1.4, 60],
      [1.4, 2.5],
      [2.8, 20],
      [0.5, 60],
    ]) {
      const view = lampAt(distance, 50);
      const [f, height] = [view.camera.getFocalLength() / 100, view.camera.getFilmHeight() / 100];
      const diameter = (f * f * Math.abs(distance - 5)) / (fStop * height * distance * (5 - f));
      const { radius } = measure(await lightOf(rig.set({ depthOfField: { fStop } }), view));
      expect.soft(Math.abs(radius / Math.min(360 * diameter, 36) - 1), `f/${fStop} at ${distance}`).toBeLessThan(0.08);
    }
    const outlineWith = async (bladeRotationDegrees) =>
      measure(await lightOf(rig.set({ depthOfField: { blades: 4, bladeRotationDegrees } }), lampAt(60, 50))).outline;
    const [upright, turned] = [await outlineWith(0), await outlineWith(45)];
    expect(upright[0] / upright[3]).toBeGreaterThan(1.2);
    expect(turned[3] / turned[0]).toBeGreaterThan(1.2);
  });

  test('a wide light stays even, up to the edges of the picture', async () => {
    const view = sceneOf(null, (camera) => [card(camera, 60, [0, 0, 1, 1], grey(10))]);
    const rig = (await lensRig(host)).set({ display: { paperWhiteNits: 10 } });
    for (const focusDistance of [5, 59.85]) {
      const lights = (await lightOf(rig.set({ depthOfField: { focusDistance } }), view)).map(({ light }) => light);
      expect(Math.max(...lights.map((light) => Math.abs(light / 0.5 - 1))), `${focusDistance}`).toBeLessThan(0.05);
    }
  });

  test('a sharp object hides the bokeh behind it, and not that in front', async () => {
    const rig = await lensRig(host);
    const wall = (camera) => [card(camera, 5, [0.51, 0, 1, 1], grey(0))];
    for (const [distance, share] of [
      [60, 0],
      [1, 1],
    ]) {
      const pixels = await lightOf(rig, lampAt(distance, 50, [0, 0], wall));
      const at = (x) => pixels[MIDDLE * SIDE + MIDDLE + x].light;
      expect(at(8) / at(-8)).toBeCloseTo(share, 1);
    }
  });

  test('with MSAA, sharp wires and outlines look the same against a plain blur as with no blur', async () => {
    const rig = await lensRig(host, {}, 4);
    const subject = (camera, color) => [
      disc(camera, 5, [0.7, 0.5], 0.15, color),
      ...[1.2, 2.5].map((width, i) =>
        card(camera, 5, [0.2 + 0.15 * i, 0.1, 0.2 + 0.15 * i + width / SIDE, 0.9], color).rotateZ(0.3),
      ),
    ];
    const sky = (camera) => card(camera, 60, [0, 0, 1, 1], [0.3, 0.5, 0.9]);
    for (const view of [
      sceneOf(null, (camera) => [sky(camera), ...subject(camera, [0.3, 0.03, 0.02])]),
      sceneOf(null, (camera) => [sky(camera), ...subject(camera, [0.9, 0.8, 0.7])]),
      sceneOf('#ffffff', (camera) => subject(camera, grey(0.02))),
    ]) {
      rig.show(view);
      const sharp = await rig.set({ depthOfField: { enabled: false } }).frame();
      const blurred = await rig.set({ depthOfField: LENS }).frame();
      expect.soft(blurred.agreement(sharp, 12)).toBeGreaterThan(0.999);
    }
  });

  test('with MSAA, a sharp wire half a pixel wide is whole against the blur', async () => {
    const rig = await lensRig(host, {}, 4);
    const wires = (camera) =>
      [0.05, 0.3, 1.5].map((turn, i) =>
        card(camera, 5, [0.2 + 0.25 * i, 0.3, 0.2 + 0.25 * i + 0.5 / SIDE, 0.6], grey(0.02)).rotateZ(turn),
      );
    for (const view of [
      sceneOf(null, (camera) => [card(camera, 60, [0, 0, 1, 1], [0.3, 0.5, 0.9]), ...wires(camera)]),
      sceneOf('#ffffff', wires),
    ]) {
      const sharp = await rig
        .show(view)
        .set({ depthOfField: { enabled: false } })
        .frame();
      const blurred = await rig.set({ depthOfField: LENS }).frame();
      const wire = sharp.all.flatMap(([, green], i) => (green < sharp.at(0, 0)[1] - 15 ? [i] : []));
      expect(wire.length).toBeGreaterThan(100);
      expect
        .soft(wire.filter((i) => Math.abs(blurred.rgb(i)[1] - sharp.rgb(i)[1]) < 12).length / wire.length)
        .toBeGreaterThan(0.95);
    }
  });

  test('with MSAA, a grainy background is blurred as it is without', async () => {
    const next = random(3);
    const grain = imageScene(SIDE, SIDE, () => grey(0.2 + 0.3 * next())).material.map;
    const view = sceneOf(null, (camera) => [
      card(camera, 60, [0, 0, 1, 1], grain),
      card(camera, 5, [0, 0, 0.5, 1], grey(0.1)),
    ]);
    const [aliased, smooth] = [await lensRig(host), await lensRig(host, {}, 4)];
    const [expected, pixels] = [await aliased.show(view).frame(), await smooth.show(view).frame()];
    for (let y = 0; y < SIDE; y++)
      expect(largestGap(pixels.row(y).slice(MIDDLE + 1), expected.row(y).slice(MIDDLE + 1))).toBeLessThanOrEqual(1);
  });

  test('tilt-shift keeps a band sharp at any depth, and gives a light outside it the same bokeh', async () => {
    const rig = await lensRig(host, { model: 'tilt-shift', bandWidth: 0.1 });
    const radiusWith = async (depthOfField) => measure(await lightOf(rig.set({ depthOfField }), lampAt(60, 50))).radius;
    expect(await radiusWith({ focusPoint: [0, 0.5] })).toBeLessThan(3);
    // 0.45 of the height beyond the band is 1.8 ramps, which gives 87% of the largest blur.
    expect((await radiusWith({ bandAngleDegrees: 90 })) / 36).toBeCloseTo(0.874, 1);
    expect(await radiusWith({ focusPoint: [0.2, 0.8], bandAngleDegrees: 45 })).toBeLessThan(3);
  });

  test('the fringe shows out of focus too', async () => {
    const view = sceneOf(null, (camera) => [card(camera, 60, [0, 0, 0.85, 1], grey(0.5))]);
    const rig = (await lensRig(host)).show(view).set({ lens: { fringe: 4 } });
    const [red, green, blue] = (await rig.frame()).at(109, 64);
    expect([red > green + 8, green > blue + 8]).toEqual([true, true]);
  });

  test('the focus follows an object or a point, also out of sight', async () => {
    const rig = await lensRig(host, { autofocus: true });
    const target = new THREE.Object3D();
    const parent = new THREE.Group().add(target);
    const isSharp = async () => (await lightOf(rig, lampAt(20, 0.5)))[MIDDLE * SIDE + MIDDLE].light > 0.45;
    rig.set({ depthOfField: { focusTarget: target } });
    parent.position.set(500, 0, -9);
    expect(await isSharp()).toBe(false);
    target.position.z = -11;
    expect(await isSharp()).toBe(true);
    rig.set({ depthOfField: { focusTarget: new THREE.Vector3(0, 90, -3) } });
    expect(await isSharp()).toBe(false);
    rig.settings.depthOfField.focusTarget.z = -20;
    expect(await isSharp()).toBe(true);
  });
});

test('against the mean of many pinholes, its error is lower than that of either peer', async () => {
  const renderer = await createRenderer('three');
  renderer.setSize(384, 216, false);
  const [, ours, ...peers] = (await compareLenses(renderer, 96)).map(({ error }) => error);
  expect(ours).toBeLessThan(Math.min(...peers));
});

test('the lens model says that it needs a perspective camera', async () => {
  const rig = await createRig('three', { settings: { depthOfField: { enabled: true, model: 'lens' } } });
  rig.render();
  rig.render();
  expect(takeLogs()).toEqual([expect.stringContaining('PerspectiveCamera')]);
});
