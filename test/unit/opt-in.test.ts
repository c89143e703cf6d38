import { readFileSync } from 'node:fs';
import { Texture } from 'three';
import { expect, test, vi } from 'vitest';
import { applySettings, blendSettings, createSettings, loadPreset, savePreset } from 'three-hdr-pipeline';
import { ambientOcclusion, lensFlare, refinement } from 'three-hdr-pipeline/webgl';
import { openSettings } from '../../passes/chain/settings.ts';
import { recolor } from '../support/recolor/recolor.ts';

const other = { ...recolor, name: 'other', settings: {} };
const stages = [recolor, other];

test('the order of the list does not matter, and a stage runs once', () => {
  expect(openSettings({ stages: [other, recolor, other] }).stages).toEqual(openSettings({ stages }).stages);
});

test('the list travels with the settings, and cannot change', () => {
  const settings = createSettings({ stages, recolor: { amount: 0.5 } });
  expect(createSettings({ ...settings }).recolor.amount).toBe(0.5);
  applySettings(settings, { stages: [other, recolor], recolor: { amount: 0.25 } });
  expect(() => applySettings(settings, { stages: [recolor], recolor: { amount: 1 } })).toThrow(/make a new pass/);
  expect(() => settings.stages.pop()).toThrow();
  expect([settings.stages.length, settings.recolor.amount]).toEqual([2, 0.25]);
  expect(Object.keys(createSettings())).not.toContain('stages');
});

test('settings for a stage that is not listed, and a list of something else, are errors', () => {
  expect(() => createSettings({ recolor: {} })).toThrow(/Unknown setting recolor.*listed in `stages`/);
  for (const bad of [recolor, ['recolor'], [undefined]])
    expect(() => createSettings({ stages: bad })).toThrow(/stages must be an array of stages/);
});

test('a stored preset with the released stages opens whole', () => {
  const stored = readFileSync('test/stored/preset-v4-stages.json', 'utf8');
  const settings = createSettings({ stages: [refinement, ambientOcclusion] });
  loadPreset(settings, stored);
  expect(JSON.parse(savePreset(settings)).settings).toMatchObject(JSON.parse(stored).settings);
  expect([settings.ambientOcclusion.radius, settings.refinement.samples]).toEqual([0.75, 48]);
});

test("a stored preset with a flare, 'gt7' and a speed into the dark opens whole, and leaves the dirt alone", () => {
  const stored = readFileSync('test/stored/preset-v4-flare.json', 'utf8');
  const dirt = new Texture();
  const settings = createSettings({ stages: [lensFlare], lensFlare: { dirt } });
  loadPreset(settings, stored);
  expect(JSON.parse(savePreset(settings)).settings).toMatchObject(JSON.parse(stored).settings);
  const { lensFlare: flare, display, exposure } = settings;
  expect([flare.streak, flare.dirt === dirt, display.mapper, exposure.speedIntoDark]).toEqual([0.8, true, 'gt7', 0.3]);
});

test('a blend fades a stage in', () => {
  const settings = createSettings({ stages });
  blendSettings(settings, { stages, recolor: { enabled: false } }, createSettings({ stages }), 0.25);
  expect([{ ...settings.recolor }, settings.stages.length]).toEqual([{ enabled: true, amount: 0.25 }, 2]);
});

test('a preset holds a stage. Where that is not listed, the rest is loaded, with one warning', () => {
  const stored = readFileSync('test/stored/preset-v4.json', 'utf8');
  const listed = createSettings({ stages: [recolor] });
  loadPreset(listed, stored);
  expect(JSON.parse(savePreset(listed))).toMatchObject({ ...JSON.parse(stored), version: expect.any(Number) });
  expect(listed.recolor.amount).toBe(0.5);
  loadPreset(listed, savePreset({}));
  expect(listed.recolor.amount).toBe(1);

  const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
  const plain = createSettings();
  for (let i = 0; i < 2; i++) loadPreset(plain, stored);
  expect([plain.bloom.radius, warn.mock.calls]).toEqual([0.9, [[expect.stringContaining('"recolor"')]]]);
  warn.mockRestore();
});
