import { expect, onTestFinished, test } from 'vitest';
import { encode } from 'fast-png';
import GUI from 'lil-gui';
import { PerspectiveCamera } from 'three';
import BundledGui from 'three/addons/libs/lil-gui.module.min.js';
import { parseLut } from 'three-hdr-pipeline';
import { addHdrControls } from 'three-hdr-pipeline/gui';
import { BloomPass, HdrPass, lensFlare } from 'three-hdr-pipeline/webgl';

function panelFor(hdr, Gui = GUI) {
  const gui = new Gui();
  onTestFinished(() => gui.destroy());
  const folder = addHdrControls(gui, hdr);
  return { folder, find: (name) => folder.controllersRecursive().find((controller) => controller._name === name) };
}

test.each([
  ['lil-gui', GUI],
  ["three's older copy", BundledGui],
])('%s: controls have units, follow code, write back, and hide when they do not apply', (_, Gui) => {
  const hdr = new HdrPass(new PerspectiveCamera());
  const { find } = panelFor(hdr, Gui);
  const peak = find('SDR peak (nits)');
  hdr.settings.display.sdrPeakNits = 900;
  expect(peak.$input.value).toBe('900');
  peak.$input.value = '250';
  peak.$input.dispatchEvent(new Event('input'));
  expect(hdr.settings.display.sdrPeakNits).toBe(250);

  const shown = () =>
    ['Hue shift', 'Toe strength', 'Focus distance (world units)', 'Fade', 'LUT space'].map(
      (name) => !find(name)._hidden,
    );
  expect(shown()).toEqual([true, false, false, false, false]);
  hdr.settings.display.mapper = 'filmic';
  hdr.settings.depthOfField.enabled = true;
  hdr.settings.grade.lut = parseLut('TITLE "<img src=x>"\nLUT_1D_SIZE 2\n0 0 0\n1 1 1');
  expect(shown()).toEqual([false, true, true, true, true]);
  expect([find('LUT').$input.value, document.querySelector('img')]).toEqual(['<img src=x>', null]);
  const question = find('What was it made for?');
  expect(question._hidden).toBe(false);
  question.setValue('vlog');
  expect([hdr.settings.grade.lut.space, question._hidden]).toEqual(['vlog', true]);
  find('LUT space').setValue('srgb');
  expect(hdr.settings.grade.lut.space).toBe('srgb');
});

test("the flare's dirt is loaded from a picture, and a bad file leaves it there", async () => {
  const hdr = new HdrPass(new PerspectiveCamera(), { stages: [lensFlare] });
  const { find } = panelFor(hdr);
  const choose = (bytes, name) => {
    const input = find('Load dirt…').domElement.querySelector('[type=file]');
    const { items, files } = new DataTransfer();
    items.add(new File([bytes], name));
    return Object.assign(input, { files }).onchange();
  };
  const hidden = () =>
    ['Ghosts', 'Streak', 'Speed into dark', 'Dirt strength', 'Remove dirt'].map((name) => find(name)._hidden);
  expect(hidden()).toEqual([false, false, false, true, true]);
  await choose(encode({ width: 3, height: 2, channels: 1, data: new Uint8Array(6) }), 'dirt.png');
  await choose('text', '<b>.png');
  expect([hdr.settings.lensFlare.dirt.image.width, hidden().includes(true)]).toEqual([3, false]);
  expect(find('Load dirt…').domElement.nextElementSibling.querySelector('input').value).toMatch(
    /^<b>.png is not a picture/,
  );
  find('Remove dirt').$button.click();
  expect(hdr.settings.lensFlare.dirt).toBeNull();
});

test('a single pass gets only its own controls, until the folder is destroyed', () => {
  const pass = new BloomPass();
  const { folder, find } = panelFor(pass);
  expect(folder.folders.map((each) => each._title)).toEqual(['Bloom']);
  const radius = find('Radius');

  folder.destroy();
  pass.settings.bloom.radius = 0.9;
  expect(radius.$input.value).toBe('0.5');
});
