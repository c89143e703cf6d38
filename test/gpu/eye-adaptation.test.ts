import { describe, expect, test } from 'vitest';
import { srgbToLinear } from '../../src/color/transfer.ts';
import { chainCatchesUp } from '../support/refine.ts';
import { createRig, HOSTS } from '../support/rig.ts';
import { grey, imageScene } from '../support/scenes.ts';

const LINEAR = { quality: 'low', bloom: { enabled: false }, display: { mapper: 'none', dither: false } };

async function lightRig(host, colorAt = () => grey(1), exposure = {}) {
  const view = imageScene(64, 64, colorAt);
  const rig = await createRig(host, {
    width: 64,
    height: 64,
    view,
    settings: { ...LINEAR, exposure: { metering: 'average', ...exposure } },
  });
  return Object.assign(rig, {
    hold(level, frames, seconds = 1 / 60) {
      view.material.color.setScalar(level);
      for (let i = 0; i < frames; i++) rig.render(seconds);
      return rig;
    },
    /** The exposed light of a pixel, on a frame that takes no time. */
    light: async (x = 32, y = 32) => srgbToLinear((await rig.signal(0)).at(x, y)[1]),
  });
}

const expectWithin = (value, expected, share = 0.01) =>
  expect(Math.abs(value / expected - 1), `${value} for ${expected}`).toBeLessThan(share);

describe.each(HOSTS)('%s', (host) => {
  test('the first frame snaps the log average to mid-grey, within limits and with compensation', async () => {
    const rig = await lightRig(host, (x) => grey(x < 32 ? 8 : 2));
    expectWithin(await rig.light(8), 0.36);
    expectWithin(await rig.set({ exposure: { compensation: 1 } }).light(8), 0.72);
    rig.renderer.toneMappingExposure = 0.25;
    expectWithin(await rig.light(8), 0.18);
    expectWithin(await rig.set({ exposure: { minStops: -3 } }).light(8), 0.5);
    expectWithin(await rig.set({ exposure: { minStops: -16, maxStops: -6 } }).light(8), 1 / 16);
    expectWithin(await rig.set({ exposure: { auto: false, compensation: -2 } }).light(8), 0.5);
  });

  test('a flash of 15 frames leaves exposure unchanged, and one of 17 does not', async () => {
    // It has settled just under the average, where a literal reading of the history gate lets a flash through.
    const rig = (await lightRig(host)).hold(0.9, 1).hold(1, 30, 0.3);
    const before = await rig.light();
    expectWithin(await rig.hold(50, 15).hold(1, 16, 0).light(), before, 0.001);
    expect(await rig.hold(50, 17).hold(1, 1, 0).light()).toBeLessThan(0.8 * before);
  });

  test('a lasting step follows the decay law at 30, 60 and 144 fps, for cones and for rods', async () => {
    const rig = await lightRig(host, undefined, { speed: 3 });
    for (const [from, to] of [
      [1, 3],
      [0.01, 0.004],
    ]) {
      let adapted = from;
      for (let t = 0; t < 5000; t++) {
        const rods = 0.04 / (0.04 + adapted);
        adapted += (to - adapted) * (1 - Math.exp(-1e-4 * 3 * (0.2 * rods + 0.4 * (1 - rods))));
      }
      for (const fps of [30, 60, 144]) {
        rig.hdr.reset();
        rig
          .hold(from, 1)
          .hold(to, 15, 1 / fps)
          .hold(to, fps / 2, 1 / fps);
        expectWithin(await rig.light(), (0.18 * to) / adapted);
      }
    }
  });

  test('speedIntoDark multiplies the speed towards the dark alone, and at 0 holds the exposure, settled', async () => {
    const rig = await lightRig(host);
    const lightAfter = (to, exposure) => (rig.set({ exposure }).hdr.reset(), rig.hold(1, 1).hold(to, 45).light());
    const slow = { speed: 4, speedIntoDark: 0.25 };
    expectWithin(await lightAfter(0.5, slow), await lightAfter(0.5, { speed: 1, speedIntoDark: 1 }), 0.001);
    expectWithin(await lightAfter(2, slow), await lightAfter(2, { speed: 4, speedIntoDark: 1 }), 0.001);
    expectWithin(await lightAfter(0.5, { speedIntoDark: 0 }), 0.09);
    await chainCatchesUp(rig);
    expect(rig.hdr.status.settled).toBe(true);
  });

  test('metering modes look where they say', async () => {
    const rig = await lightRig(host, (x, y) => grey(Math.hypot(x - 32, y - 32) < 16 ? 4 : y < 16 ? 0.25 : 1));
    const metered = (exposure, x, y) => (rig.set({ exposure }).hdr.reset(), rig.light(x, y));
    const average = await metered({ metering: 'average' });
    expect(await metered({ metering: 'center-weighted' })).toBeLessThan(0.7 * average);
    expectWithin(await metered({ metering: 'spot' }), 0.18);
    expectWithin(await metered({ spotPoint: [0.2, 0.12] }, 12, 8), 0.18);
  });

  test.each([
    ['black', 1],
    ['transparent', 0],
  ])('one object on a %s background is well exposed', async (_, alpha) => {
    const rig = await lightRig(host, (x, y) => (Math.hypot(x - 32, y - 32) < 6 ? grey(0.7) : [0, 0, 0, alpha]));
    expectWithin(await rig.light(), 0.18);
  });

  test('black frames, odd delta times and resizing do not upset it', async () => {
    const rig = (await lightRig(host)).hold(0, 3);
    expectWithin(await rig.hold(2, 1).light(), 0.18);
    expectWithin(await rig.hold(0, 40, 1).hold(2, 1).light(), 0.18);
    for (const seconds of [0, -5, NaN]) expectWithin(await rig.hold(4, 20, seconds).light(), 0.36);
    expectWithin(await rig.resize(96, 40).light(), 0.36);
    expectWithin(await rig.hold(4, 1, 600).light(), 0.18);
    expectWithin(await rig.hold(0.001, 20, Infinity).light(), 0.18);

    rig.set({ exposure: { speed: 1e6 } }).hold(1, 16, 0);
    await new Promise((resolve) => setTimeout(resolve, 20));
    rig.render(undefined);
    expectWithin(await rig.light(), 0.18);
  });
});
