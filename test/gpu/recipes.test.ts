// Follows each recipe of the manual on the demo's scene in its picture, and checks what the recipe promises.
import { expect, onTestFinished, test } from 'vitest';
import { Color } from 'three';
import { applySettings, LOOKS } from 'three-hdr-pipeline';
import { enableHdrCanvas, HdrPipeline } from 'three-hdr-pipeline/webgl';
import { disposeExhibit } from '../../demo/scenes/exhibit.ts';
import { createNeon } from '../../demo/scenes/neon.ts';
import { createDoorway } from '../../demo/scenes/passage.ts';
import { createStudio } from '../../demo/scenes/product.ts';
import { createStreet } from '../../demo/scenes/street.ts';
import page from '../../docs/recipes.md?raw';
import { sum } from '../support/numbers.ts';
import { createRenderer, readCanvas } from '../support/rig.ts';

const [WIDTH, HEIGHT] = [240, 135];
const AsyncFunction = (async () => {}).constructor;
const meanOf = ({ all }) => sum(all.map(([, green]) => green)) / all.length;

async function follow(title, exhibit) {
  const [, code] = new RegExp(`## ${title}\n.*?\`\`\`js\n(.*?)\`\`\``, 's').exec(page);
  const { scene, camera, settings } = exhibit;
  const renderer = await createRenderer('webgl', { antialias: true });
  renderer.setSize(WIDTH, HEIGHT, false);
  renderer.shadowMap.enabled = true;
  Object.assign(camera, { aspect: WIDTH / HEIGHT }).updateProjectionMatrix();
  exhibit.pose(0);
  if (exhibit.orbitTarget) camera.lookAt(exhibit.orbitTarget);
  const hero = settings.depthOfField?.focusTarget;
  const scope = { renderer, scene, camera, hero, Color, applySettings, LOOKS, enableHdrCanvas, HdrPipeline };
  const hdr = await new AsyncFunction(...Object.keys(scope), `${code.replace(/^import .*/gm, '')} return hdr;`)(
    ...Object.values(scope),
  );
  onTestFinished(() => (hdr.dispose(), disposeExhibit(exhibit)));
  return { hdr, scene, camera, frame: (seconds = 0) => (hdr.render(seconds), readCanvas(renderer)) };
}

test('a product on white: the canvas matches the page', async () => {
  const pixels = await (await follow('A product on white', createStudio())).frame();
  expect([pixels.at(2, 2), pixels.at(WIDTH - 3, HEIGHT - 3)].flat()).toEqual(Array(8).fill(255));
  expect(meanOf(pixels)).toBeLessThan(245);
});

test('neon: the tubes light the black around them', async () => {
  const { hdr, frame } = await follow('Neon', createNeon());
  const lit = ({ all }) => all.filter((codes) => Math.max(...codes.slice(0, 3)) > 40).length;
  const glowing = lit(await frame());
  hdr.settings.bloom.intensity = 0;
  expect(glowing).toBeGreaterThan(3 * lit(await frame()));
});

test('a cinematic portrait: the street is blurred, and the corners are darker', async () => {
  const { hdr, frame } = await follow('A cinematic portrait', createStreet());
  applySettings(hdr.settings, { lens: { grain: 1e-6 } });
  // The lantern is on the left.
  const detail = ({ all }) => sum(all.map(([red], i) => (i % WIDTH > WIDTH / 2 ? (red - all[i - 1][0]) ** 2 : 0)));
  const portrait = await frame();
  applySettings(hdr.settings, { depthOfField: { maxBlur: 0 }, lens: { vignette: 1e-6 } });
  const sharp = await frame();
  expect(detail(portrait)).toBeLessThan(detail(sharp) / 2);
  expect(sum(portrait.at(3, 3))).toBeLessThan(sum(sharp.at(3, 3)));
});

test('a game with adaptation: the tunnel is dark at first, and opens up', async () => {
  const { camera, frame } = await follow('A game with adaptation', createDoorway());
  const inTunnel = camera.position.clone();
  camera.position.z = -22;
  await frame();
  camera.position.copy(inTunnel).z += 8;
  const entering = await frame(1 / 60);
  expect(meanOf(await frame(5))).toBeGreaterThan(meanOf(entering) + 30);
});

test('HDR on screen: an SDR display gets the SDR picture, and is told why', async () => {
  const { hdr, frame } = await follow('HDR on screen', createNeon());
  expect(meanOf(await frame())).toBeGreaterThan(10);
  expect(hdr.status).toMatchObject({ output: 'sdr', reason: 'The display is not in HDR mode.' });
});
