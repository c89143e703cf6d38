import { afterEach, expect, test, vi } from 'vitest';
import { Easing, Tween } from '@tweenjs/tween.js';
import { animate } from 'animejs';
import fc from 'fast-check';
import gsap from 'gsap';
import { damp } from 'maath/easing';
import { applySettings, blendSettings, createSettings, loadPreset, LOOKS, savePreset } from 'three-hdr-pipeline';
import { lutOf, warm } from '../support/numbers.ts';

afterEach(() => vi.restoreAllMocks());

const LIBRARIES = {
  GSAP: (target, name) => gsap.to(target, { [name]: 1, duration: 1, paused: true }).progress(1),
  'tween.js': (target, name) =>
    new Tween(target)
      .to({ [name]: 1 }, 100)
      .easing(Easing.Cubic.Out)
      .start(0)
      .update(100),
  'anime.js': (target, name) => animate(target, { [name]: 1, duration: 100, autoplay: false }).seek(100),
  maath: (target, name) => Array.from({ length: 50 }, () => damp(target, name, 1, 0.1, 0.1)),
};

test.each(Object.keys(LIBRARIES))('%s animates settings, and leaves nothing of its own in them', (name) => {
  const settings = createSettings();
  LIBRARIES[name](settings.bloom, 'intensity');
  expect(settings.bloom.intensity).toBe(1);
  expect(savePreset(settings)).toBe(savePreset({ bloom: { intensity: 1 } }));
  expect(() => (settings.bloom.intensty = 1)).toThrow(/Unknown setting bloom\.intensty/);
});

test('an ease that overshoots is clamped with one warning, and all other ways in still refuse it', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
  const settings = createSettings();
  const tween = gsap.to(settings.lens, { vignette: 1, ease: 'elastic.out', paused: true });
  const seen = Array.from({ length: 21 }, (_, i) => (tween.progress(i / 20), settings.lens.vignette));
  expect([Math.max(...seen), warn.mock.calls]).toEqual([
    1,
    [[expect.stringMatching(/lens\.vignette .* clamped to 1/)]],
  ]);
  settings.grade.shadows[0] = -1;
  expect(settings.grade.shadows[0]).toBe(0);
  for (const bad of [NaN, Infinity, '1']) expect(() => (settings.lens.vignette = bad)).toThrow(RangeError);
  expect(() => applySettings(settings, { lens: { vignette: 2 } })).toThrow(RangeError);
  expect(() => createSettings({ lens: { vignette: 2 } })).toThrow(RangeError);
  expect(() => loadPreset(settings, savePreset({}).replace('"vignette": 0', '"vignette": 2'))).toThrow(
    /lens\.vignette/,
  );
});

const [first, second] = [lutOf(warm, 'pq', 2), lutOf(warm, 'srgb', 2)];
const DAY = { bloom: { enabled: false }, display: { mapper: 'aces' }, grade: { lut: first, shadows: [2, 1, 1] } };
const NIGHT = {
  depthOfField: { enabled: true, maxBlur: 0.04 },
  exposure: { compensation: -2 },
  grade: { lut: second, intensity: 0.5 },
};

test('numbers and colours blend, LUTs cross-fade, effects fade in, and choices switch half-way', () => {
  const settings = createSettings({ lens: { grain: 0.3 } });
  blendSettings(settings, DAY, NIGHT, 0.25);
  expect(settings).toMatchObject({
    bloom: { enabled: true, intensity: 0.0375 },
    depthOfField: { enabled: true, maxBlur: 0.01 },
    exposure: { compensation: -0.5 },
    display: { mapper: 'aces' },
    lens: { grain: 0.3 },
  });
  const { lut, nextLut, fade, intensity, shadows } = settings.grade;
  expect([lut === first, nextLut === second, intensity * (1 - fade), intensity * fade, [...shadows]]).toEqual([
    true,
    true,
    expect.closeTo(0.75),
    expect.closeTo(0.125),
    [1.75, 1, 1],
  ]);
  blendSettings(settings, DAY, NIGHT, 0.5);
  expect(settings.display.mapper).toBe('frostbite');
});

test('a side on which an effect is off gives none of its choices', () => {
  const settings = createSettings();
  const miniature = { depthOfField: { enabled: true, model: 'tilt-shift' } };
  for (const off of [{}, createSettings({ depthOfField: { model: 'lens', autofocus: true } })]) {
    for (const amount of [0.01, 0.49, 0.51, 0.99]) {
      for (const [from, to] of [
        [off, miniature],
        [miniature, off],
      ]) {
        blendSettings(settings, from, to, amount);
        expect(settings.depthOfField).toMatchObject({ enabled: true, model: 'tilt-shift', autofocus: false });
      }
    }
  }
});

test('a blend is valid at any amount, gives each look at its end, and a bad look changes nothing', () => {
  const looks = fc.constantFrom({}, DAY, NIGHT, createSettings(NIGHT), ...Object.values(LOOKS));
  const blendsWell = (from, to, amount) => {
    const settings = createSettings();
    blendSettings(settings, from, to, amount);
    savePreset(settings);
    for (const [end, look] of [from, to].entries()) {
      blendSettings(settings, from, to, end);
      expect(savePreset(settings)).toBe(savePreset(look));
    }
  };
  fc.assert(fc.property(looks, looks, fc.double({ min: -1, max: 2, noNaN: true }), blendsWell), {
    seed: 1,
    numRuns: 60,
  });

  const settings = createSettings();
  expect(() => blendSettings(settings, DAY, { lens: { vignete: 1 } }, 0.5)).toThrow(/Unknown setting lens\.vignete/);
  expect(() => blendSettings(settings, DAY, NIGHT, NaN)).toThrow(/amount/);
  expect(savePreset(settings)).toBe(savePreset({}));
});
