import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Color, Texture, Vector2 } from 'three';
import {
  applySettings,
  blendSettings,
  createSettings,
  loadPreset,
  LOOKS,
  parseLut,
  savePreset,
} from 'three-hdr-pipeline';
import { lutOf, warm } from '../support/numbers.ts';

test('the defaults are the promised ones', () => {
  expect(JSON.parse(JSON.stringify(createSettings()))).toMatchObject({
    exposure: { auto: true, compensation: 0 },
    bloom: { enabled: true },
    depthOfField: { enabled: false },
    nightVision: { enabled: false },
    grade: { lut: null },
    display: { output: 'auto', paperWhiteNits: 200, sdrPeakNits: 200, hdrPeakNits: 1000, hueShift: 0.4, dither: true },
  });
});

test.each([
  [(s) => (s.display.hueShift = NaN), /display\.hueShift must be a number from 0 to 1; got NaN/],
  [(s) => (s.bloom.intensity = Infinity), /bloom\.intensity must be a number/],
  [(s) => (s.bloom.intensity = undefined), /bloom\.intensity must be a number/],
  [(s) => (s.bloom.strength = 1), /Unknown setting bloom\.strength\. Allowed here: enabled, intensity/],
  [(s) => (s.display.output = 'hdr'), /display\.output must be one of 'auto', 'sdr'/],
  [(s) => (s.grade.cdl.slope = [1, -1, 1]), /grade\.cdl\.slope must be \[r, g, b\]/],
  [(s) => (s.lens.vignetteColor = 'glod'), /vignetteColor must be .*, or a Color or a CSS colour; got "glod"/],
  [(s) => (s.lens.vignetteColor = '#12345'), /vignetteColor must be/],
  [(s) => (s.lens.vignetteColor = new Color(20, 0, 0)), /vignetteColor must be/],
  [(s) => (s.lens.vignetteColor = new Vector2()), /vignetteColor must be/],
  [(s) => (s.lens.vignetteCenter = new Vector2(2, 0)), /vignetteCenter must be .*, or a Vector2/],
  [(s) => (s.lens.vignetteCenter = 'red'), /vignetteCenter must be/],
  [(s) => (s.grade.lut = 'look.cube'), /grade\.lut must be the result of parseLut/],
  [(s) => (s.bloom = false), /bloom must be an object/],
  [(s) => applySettings(s, { bloom: { radius: 1 }, exposure: { speed: -1 } }), /exposure\.speed/],
  [(s) => applySettings(s, JSON.parse('{"__proto__":{"a":1}}')), /Unknown setting __proto__/],
])('bad change %# is named, and changes nothing', (change, message) => {
  const settings = createSettings();
  expect(() => change(settings)).toThrow(message);
  expect(savePreset(settings)).toBe(savePreset({}));
});

test.each([new Color(1, 0.2158605, 0), '#ff8000', 'rgb(255, 128, 0)', 'RGBA(255,128,0,1)', 'hsl(30.1176, 100%, 50%)'])(
  'a colour setting takes %o, and reads back as linear numbers',
  (color) => {
    const expected = [1, expect.closeTo(0.21586, 4), 0];
    const settings = createSettings({ lens: { vignetteColor: color } });
    const held = settings.grade.shadows;
    settings.grade.shadows = color;
    expect([[...settings.lens.vignetteColor], [...held]]).toEqual([expected, expected]);
    blendSettings(settings, { grade: { midtones: color } }, { grade: { midtones: 'blue' } }, 0.25);
    expect([...settings.grade.midtones]).toEqual([0.75, expect.closeTo(0.1619, 4), 0.25]);
    expect(savePreset({ grade: { shadows: color } })).toBe(savePreset({ grade: { shadows: [...held] } }));
  },
);

test('a place takes a Vector2, and keeps its numbers and not the vector', () => {
  const place = new Vector2(0.25, 1);
  const settings = createSettings({ exposure: { spotPoint: place } });
  settings.depthOfField.focusPoint = place.setY(0);
  expect([[...settings.exposure.spotPoint], [...settings.depthOfField.focusPoint]]).toEqual([
    [0.25, 1],
    [0.25, 0],
  ]);
});

test('one look replaces another, and keeps the LUT', () => {
  const lut = lutOf(warm, 'pq', 2);
  const settings = createSettings({ grade: { lut } });
  for (const look of Object.values(LOOKS).reverse()) applySettings(settings, look);
  expect(savePreset(settings)).toBe(savePreset({ grade: { lut } }));
});

describe('presets', () => {
  const lut = parseLut('TITLE "<b>"x"</b>"\nLUT_1D_SIZE 2\nDOMAIN_MAX 2 2 2\n0 0 0\n1 2 3', 'a', { space: 'acescc' });
  const saved = savePreset({
    bloom: { radius: 0.9 },
    grade: { lut, nextLut: lutOf(warm, 'srgb', 3) },
    ui: { texture: new Texture() },
  });

  test('everything comes back, the rest is reset, and the UI texture stays', () => {
    const texture = new Texture();
    const settings = createSettings({ exposure: { speed: 9 }, ui: { texture } });
    loadPreset(settings, saved);
    expect(savePreset(settings)).toBe(saved);
    expect(settings.grade.lut).toEqual(lut);
    expect(settings.ui.texture).toBe(texture);
  });

  test.each([
    [{}, 'average'],
    [{ exposure: { speed: 2 }, display: { hueShift: 0 } }, 'average'],
    [{ exposure: { metering: 'spot' } }, 'spot'],
  ])('version 1 keeps its meter and its background: %j', (named, metering) => {
    const settings = createSettings();
    const preset = (version) => JSON.stringify({ format: 'three-hdr-pipeline preset', version, settings: named });
    loadPreset(settings, preset(1));
    expect(savePreset(settings)).toBe(
      savePreset({ exposure: { ...named.exposure, metering }, display: { ...named.display, exactBackground: false } }),
    );
    loadPreset(settings, preset(2));
    expect(savePreset(settings)).toBe(savePreset(named));
  });

  test.each([1, 2, 3])('a stored version %i file opens whole', (version) => {
    const stored = readFileSync(`test/stored/preset-v${version}.json`, 'utf8');
    const settings = createSettings();
    loadPreset(settings, stored);
    expect(JSON.parse(savePreset(settings)).settings).toMatchObject(JSON.parse(stored).settings);
  });

  test.each([
    ['{', /not loaded/],
    ['[]', /format must be/],
    [saved.replace('"version": 4', '"version": 5'), /version must be .*4; got 5/],
    [saved.replace('"stages": []', '"stages": [1]'), /stages must be a list of names/],
    [saved.replace('"hueShift": 0.4', '"hueShift": "0.4"'), /display\.hueShift must be/],
    [saved.replace('"radius"', '"radios"'), /Unknown setting bloom\.radios/],
    [saved.replace('"size": 3', '"size": 4'), /grade\.nextLut: cube\.data must be 192 finite numbers/],
    [saved.replace('"acescc"', '"log"'), /grade\.lut: A LUT's space/],
  ])('bad preset %# names the field, and changes nothing', (json, message) => {
    const settings = createSettings({ exposure: { speed: 9 } });
    expect(() => loadPreset(settings, json)).toThrow(message);
    expect(savePreset(settings)).toBe(savePreset({ exposure: { speed: 9 } }));
  });
});
