import { describe, expect, test } from 'vitest';
import { recordHdrVideo } from 'three-hdr-pipeline/capture';
import { countDraws } from '../../bench/count.ts';
import { srgbToLinear } from '../../src/color/transfer.ts';
import { sum } from '../support/numbers.ts';
import { createRig, HOSTS, PLAIN, readCanvas } from '../support/rig.ts';
import { grey, imageScene, panoramaScene } from '../support/scenes.ts';

const LINEAR = { ...PLAIN, display: { mapper: 'none', dither: false } };
const flat = (level) => imageScene(1, 1, () => grey(level));
const lightOf = async (rig, channel = 1) => (await rig.signal()).all.map((pixel) => srgbToLinear(pixel[channel]));
const mean = (values) => sum(values) / values.length;

describe.each(HOSTS)('%s', (host) => {
  test('vignette and fringe act on scene light, and the three effects add no draw', async () => {
    const rig = await createRig(host, { width: 256, height: 16, view: flat(4), settings: LINEAR });
    const light = await lightOf(rig.set({ lens: { vignette: 1, fringe: 1 } }));
    // After the tone mapper, this would have been an eighth of white.
    expect(light[0]).toBeCloseTo(4 / 8, 1.7);
    expect(light[8 * 256 + 128]).toBeCloseTo(1, 3);

    rig
      .show(imageScene(256, 1, (x) => grey(x === 228 || x === 128 ? 0.5 : 0)))
      .set({ lens: { vignette: 1e-6, fringe: 4 } });
    for (const [channel, middle] of [232, 228, 224].entries()) {
      const row = (await lightOf(rig, channel)).slice(8 * 256, 9 * 256);
      const streak = row.slice(200);
      expect(row[128]).toBeCloseTo(0.5, 1);
      expect(sum(streak)).toBeCloseTo(0.5, 1);
      expect(Math.abs(200 + sum(streak.map((light, x) => light * x)) / sum(streak) - middle)).toBeLessThan(0.5);
      // It is a streak, and no dot: all along the spectrum there is some light.
      expect(Math.min(...row.slice(middle - 1, middle + 2))).toBeGreaterThan(0.03);
    }
    rig.set({ lens: { grain: 0.5 } });
    expect(countDraws({ renderer: rig.renderer, render: () => rig.render() }, rig.scene, new Set()).draws).toBe(1);
  });

  test('the vignette has a softness, a roundness, a centre and a colour', async () => {
    const rig = await createRig(host, { width: 128, height: 64, view: flat(0.8), settings: LINEAR });
    const at = async (lens, ...places) => {
      const light = await lightOf(rig.set({ lens }));
      return places.map(([x, y]) => light[128 * y + x]);
    };
    const stopsDown = (light) => Math.log2(0.8 / light);
    const [side, top] = (await at({ vignette: 1 }, [0, 32], [64, 0])).map(stopsDown);
    expect([side, top]).toEqual([expect.closeTo(2.36, 1), expect.closeTo(0.58, 1)]);
    expect((await at({ vignetteRoundness: 0 }, [0, 32], [64, 0])).map(stopsDown)).toEqual([
      expect.closeTo(1.48, 1),
      expect.closeTo(1.46, 1),
    ]);
    expect((await at({ vignetteSoftness: 0.1 }, [10, 32], [5, 10])).map(stopsDown)).toEqual([
      expect.closeTo(0, 2),
      expect.closeTo(3, 1),
    ]);
    expect(await at({ vignetteCenter: [0.1, 0.2] }, [5, 10], [80, 40])).toEqual([
      expect.closeTo(0.8, 2),
      expect.closeTo(0.1, 2),
    ]);
    expect(await at({ vignetteColor: [0, 0.4, 0] }, [80, 40])).toEqual([expect.closeTo(0.45, 2)]);
  });

  test('grain keeps the mean, changes with each frame, and grows with the height', async () => {
    const rig = await createRig(host, { width: 64, height: 720, settings: { ...LINEAR, lens: { grain: 1 } } });
    const likeness = (a, b, level) =>
      mean(a.map((v, i) => (v - level) * ((b[i] ?? level) - level))) / mean(a.map((v) => (v - level) ** 2));
    for (const level of [0.01, 0.18, 0.95]) {
      const [first, second] = [await lightOf(rig.show(flat(level))), await lightOf(rig)];
      expect(Math.abs(mean(first) / level - 1)).toBeLessThan(0.01);
      expect(Math.max(...first) / level).toBeGreaterThan(1.02);
      for (const other of [second, first.slice(1), first.slice(64), first.slice(65)])
        expect(Math.abs(likeness(first, other, level))).toBeLessThan(0.04);
    }
    const tall = await lightOf(rig.resize(16, 2160).show(flat(0.18)));
    expect(likeness(tall, tall.slice(16), 0.18)).toBeGreaterThan(0.6);
  });

  test('scatter spreads light under the threshold, and keeps its energy', async () => {
    const view = imageScene(128, 128, (x, y) => grey(Math.hypot(x - 60, y - 70) < 9 ? 0.8 : 0.01));
    const rig = await createRig(host, { width: 128, height: 128, view, settings: { ...LINEAR, bloom: {} } });
    const before = await lightOf(rig);
    for (const scatter of [0.1, 0.6]) {
      const after = await lightOf(rig.set({ bloom: { scatter } }));
      expect(Math.abs(sum(after) / sum(before) - 1)).toBeLessThan(0.02);
      expect(after[70 * 128 + 72]).toBeGreaterThan(0.01 + 0.03 * scatter);
    }
  });

  test('local exposure brings back half of a burnt-out interior, keeps detail, and makes no halo or flicker', async () => {
    const rig = await createRig(host, { width: 256, height: 128, settings: { display: { dither: false } } });
    const burnt = async () => (await rig.frame()).all.filter(([r, g, b]) => Math.min(r, g, b) >= 250).length;
    for (const name of ['apartment', 'lobby']) {
      rig.show(await panoramaScene(name)).set({ exposure: { local: 0 } });
      const before = await burnt();
      rig.set({ exposure: { local: 0.5 } });
      expect(before).toBeGreaterThan(50);
      expect.soft((await burnt()) / before, name).toBeLessThanOrEqual(0.5);
    }

    const view = await panoramaScene('apartment');
    const seen = [];
    for (let step = 0; step < 6; step++) {
      view.camera.position.x = step / 128;
      seen.push(await rig.show(view).frame());
      for (let y = 4; step && y < 128; y += 8)
        for (let x = 40; x < 200; x += 8)
          expect(Math.abs(seen[step].at(x - step, y)[1] - seen[step - 1].at(x - step + 1, y)[1])).toBeLessThanOrEqual(
            2,
          );
    }

    rig.set(PLAIN);
    for (const dark of [0.004, 0.03, 0.1]) {
      const row = (await rig.show(imageScene(256, 1, (x) => grey(x < 117 ? dark : 64 * dark))).frame()).row(64);
      for (const side of [row.slice(0, 117), row.slice(117)])
        expect(Math.max(...side) - Math.min(...side)).toBeLessThanOrEqual(3);
    }
    const stripes = await lightOf(rig.set(LINEAR).show(imageScene(256, 1, (x) => grey(x % 3 ? 1.5 : 2))));
    expect(stripes[64 * 256 + 129]).toBeLessThan(0.8);
    expect(stripes[64 * 256 + 129] / stripes[64 * 256 + 130]).toBeGreaterThan(1.26);
  });
});

test('grain is the same in each recording', async () => {
  const rig = await createRig('three', { height: 270, settings: { ...LINEAR, lens: { grain: 1 } } });
  const record = async () => {
    const frames = [];
    await recordHdrVideo(rig.hdr, {
      seconds: 0.07,
      render: async () => void (rig.render(), frames.push(await readCanvas(rig.renderer))),
    });
    return frames;
  };
  const first = await record();
  rig.render();
  const second = await record();
  expect(first.map((frame, i) => frame.agreement(second[i], 0))).toEqual([1, 1]);
  expect(first[0].agreement(first[1], 0)).toBeLessThan(0.5);
});
