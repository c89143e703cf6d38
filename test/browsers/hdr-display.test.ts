// Chrome simulates an HDR display here. It runs twice: with and without experimental web features.
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { cdp } from 'vitest/browser';
import { createPeakPattern } from 'three-hdr-pipeline';
import { enableHdrCanvas } from 'three-hdr-pipeline/webgl';
import { createHdrRenderer } from 'three-hdr-pipeline/webgpu';
import { deltaEItp } from '../../src/color/ictcp.ts';
import { luminance } from '../../src/color/gamut.ts';
import { linearToSrgb, srgbToLinear } from '../../src/color/transfer.ts';
import { COLORS, colorRig, expectClose } from '../support/colors.ts';
import { readWebGpuCanvas } from '../support/pixels.ts';
import { referenceFor } from '../support/reference.ts';
import { COMPOSERS, HOSTS, loseAndRestoreContext, nextAnimationFrame } from '../support/rig.ts';

const NATIVE = 'drawingBufferToneMapping' in WebGL2RenderingContext.prototype;

async function expectHdr(rig, present) {
  const pixels = await present();
  const light = COLORS.map((_, i) => pixels.rgb(i).map((code) => srgbToLinear(code / 255)));
  expect(rig.hdr.status).toMatchObject({ output: 'extended', peakNits: 1000 });
  expect(Math.max(...light.flat())).toBeGreaterThan(4.9);
  // One step of a half float above the peak.
  expect(Math.max(...light.flat())).toBeLessThanOrEqual(5 * (1 + 2 ** -9));
  const reference = referenceFor({}, 'extended', { gamut: 'rec709' });
  expectClose(
    light.map((c, i) =>
      deltaEItp(
        c.map((v) => 200 * v),
        reference(COLORS[i]),
        1,
      ),
    ),
  );

  rig.set({ display: { output: 'sdr' } });
  const sdr = await present();
  expect(Math.max(...sdr.data)).toBeLessThanOrEqual(255);
  const brightness = (picture, i) =>
    255 * linearToSrgb(luminance(picture.rgb(i).map((code) => srgbToLinear(code / 255))));
  const midtones = COLORS.flatMap((c, i) =>
    Math.max(...c) < 0.25 ? [Math.abs(brightness(sdr, i) - brightness(pixels, i))] : [],
  );
  expect(Math.max(...midtones)).toBeLessThan(1);
  rig.set({ display: { output: 'auto' } });
}

test('createHdrRenderer gives a WebGPU canvas that shows HDR', async () => {
  const { renderer, ...got } = await createHdrRenderer();
  expect(got).toEqual({ backend: 'webgpu', extended: true, reason: expect.stringContaining('extended-range') });
  const rig = await colorRig('webgpu', {}, COLORS, { renderer });
  await expectHdr(rig, () => rig.frame());
});

test('the peak pattern shows the peak that is set, around a square at 85% of it', async () => {
  const rig = await colorRig(
    'webgpu',
    { exposure: { auto: true }, bloom: { enabled: true } },
    COLORS,
    await createHdrRenderer(),
  );
  rig.scene.add(createPeakPattern(rig.hdr).translateZ(-0.5));
  for (const hdrPeakNits of [400, 1600]) {
    const pixels = await rig.set({ display: { hdrPeakNits } }).frame();
    const shares = [20, 32].map((x) => (200 * srgbToLinear(pixels.at(x, 32)[1] / 255)) / hdrPeakNits);
    expect(shares).toEqual([expect.closeTo(1, 2), expect.closeTo(0.85, 2)]);
  }
});

test('auto follows the display from one frame to the next', async () => {
  const rig = await colorRig('webgpu', {}, COLORS, await createHdrRenderer());
  const brightest = async () => Math.max(...(await rig.frame()).data);
  // Chrome cannot emulate a move between monitors, so the answer to the media query is replaced.
  const matches = vi.spyOn(MediaQueryList.prototype, 'matches', 'get').mockReturnValue(false);
  expect(await brightest()).toBeLessThanOrEqual(255);
  expect(rig.hdr.status).toMatchObject({ output: 'sdr', reason: 'The display is not in HDR mode.' });
  matches.mockRestore();
  expect(await brightest()).toBeGreaterThan(500);
});

test.each(['webgpu', 'webgl'])(
  "%s: under CSS's dynamic-range-limit: standard, it gives SDR and says why",
  async (host) => {
    const rig = await colorRig(host, {}, COLORS, host === 'webgpu' ? await createHdrRenderer() : { fresh: true });
    const parent = document.body.appendChild(document.createElement('div'));
    parent.append(rig.renderer.domElement);
    const hdrCanvas = host === 'webgl' ? await enableHdrCanvas(rig.renderer) : undefined;
    onTestFinished(() => (hdrCanvas?.dispose(), parent.remove()));
    const sdr = await rig.set({ display: { output: 'sdr' } }).frame();
    parent.style.dynamicRangeLimit = 'standard';
    expect((await rig.set({ display: { output: 'auto' } }).frame()).agreement(sdr, 0)).toBe(1);
    expect(rig.hdr.status).toMatchObject({ output: 'sdr', reason: expect.stringContaining('dynamic-range-limit') });
    parent.style.dynamicRangeLimit = '';
    rig.render();
    expect(rig.hdr.status.output).toBe('extended');
  },
);

test.each(HOSTS)('%s: extended on an 8-bit canvas gives the SDR picture and a reason', async (host) => {
  const rig = await colorRig(host, { display: { output: 'sdr' } });
  const sdr = await rig.frame();
  expect((await rig.set({ display: { output: 'extended' } }).frame()).agreement(sdr, 0)).toBe(1);
  expect(rig.hdr.status).toMatchObject({ output: 'sdr', reason: expect.stringMatching(/8-bit|no extended range/) });
});

describe.each(COMPOSERS)('%s', (host) => {
  test(`enableHdrCanvas shows HDR ${NATIVE ? 'natively' : 'through WebGPU'}, and leaves layout and events alone`, async () => {
    const rig = await colorRig(host);
    const canvas = rig.renderer.domElement;
    canvas.style.cssText = 'margin:13px 7px;width:50%;height:90px';
    document.body.append(canvas);
    onTestFinished(() => canvas.remove());
    const place = () => canvas.getBoundingClientRect().toJSON();
    const before = place();

    const hdrCanvas = await enableHdrCanvas(rig.renderer);
    expect(hdrCanvas.route).toBe(NATIVE ? 'native' : 'webgpu');
    const present = async () => {
      if (NATIVE) return rig.frame();
      await nextAnimationFrame();
      rig.render();
      await Promise.resolve();
      return readWebGpuCanvas(canvas.nextElementSibling);
    };
    await expectHdr(rig, present);
    expect(place()).toEqual(before);
    expect(document.elementFromPoint(before.x + 5, before.y + 5)).toBe(canvas);

    canvas.style.cssText += 'margin-left:31px;height:70px;width:120px';
    rig.resize(128, 64);
    const resized = await present();
    expect([resized.width, Math.max(...resized.data) > 500]).toEqual([128, true]);
    expect((canvas.nextElementSibling ?? canvas).getBoundingClientRect().toJSON()).toEqual(place());

    await loseAndRestoreContext(rig);
    expect(Math.max(...(await present()).data)).toBeGreaterThan(500);

    hdrCanvas.dispose();
    expect(Math.max(...(await rig.frame()).data)).toBe(255);
    expect([canvas.nextElementSibling, canvas.style.opacity, rig.hdr.status.output]).toEqual([null, '', 'sdr']);
  });
});

// Last, since a granted permission stays.
test.runIf('hdrHeadroom' in ScreenDetailed.prototype)(
  'the headroom that the browser gives limits the peak',
  async () => {
    const rig = await colorRig('webgpu', { display: { hdrPeakNits: 10000 } }, COLORS, await createHdrRenderer());
    rig.render();
    const { targetInfo } = await cdp().send('Target.getTargetInfo');
    await cdp().send('Browser.grantPermissions', {
      permissions: ['windowManagement'],
      browserContextId: targetInfo.browserContextId,
    });
    const { hdrHeadroom } = (await window.getScreenDetails()).currentScreen;
    await vi.waitFor(() => expect((rig.render(), rig.hdr.status.peakNits)).toBeCloseTo(200 * 2 ** hdrHeadroom));
    expect(srgbToLinear(Math.max(...(await rig.frame()).data) / 255) / 2 ** hdrHeadroom).toBeCloseTo(1, 1.5);
  },
);
