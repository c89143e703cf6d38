// Runs each JavaScript example of the manual in an app that has what the example takes for granted.
// The recipes have recipes.test.ts.
import { expect, onTestFinished, test } from 'vitest';
import { encode } from 'fast-png';
import gsap from 'gsap';
import GUI from 'lil-gui';
import * as THREE from 'three';
import { exp, mix, pass, uniform, vec3, vec4 } from 'three/tsl';
import { RenderPipeline } from 'three/webgpu';
import * as core from 'three-hdr-pipeline';
import * as capture from 'three-hdr-pipeline/capture';
import { addHdrControls } from 'three-hdr-pipeline/gui';
import * as webgl from 'three-hdr-pipeline/webgl';
import * as webgpu from 'three-hdr-pipeline/webgpu';
import { createRig, readCanvas } from '../support/rig.ts';
import { disc, grey, sceneOf } from '../support/scenes.ts';

const PAGES = import.meta.glob(['../../docs/*.md', '!**/recipes.md'], {
  query: '?raw',
  import: 'default',
  eager: true,
});
const EXAMPLES = Object.entries(PAGES).flatMap(([path, text]) =>
  [...text.matchAll(/```js\n(.*?)```/gs)].map(([, code], i) => [`${path.split('/').pop()}, example ${i + 1}`, code]),
);
const AsyncFunction = (async () => {}).constructor;

function surroundings(rig) {
  const gui = new GUI();
  const cube = URL.createObjectURL(new Blob([core.exportIdentityLut({ size: 2 })]));
  THREE.DefaultLoadingManager.setURLModifier(() => cube);
  onTestFinished(
    () => (gui.destroy(), gsap.globalTimeline.clear(), THREE.DefaultLoadingManager.setURLModifier(undefined)),
  );
  const [object] = rig.scene.children;
  const hud = Object.assign(document.createElement('canvas'), { width: 4, height: 4 });
  return {
    ...{ ...THREE, ...core, ...capture, ...webgl, addHdrControls, exp, mix, pass, uniform, vec3, vec4, gui, hud, gsap },
    ...{ skyScene: new THREE.Scene(), weaponScene: new THREE.Scene() },
    ...{
      renderer: rig.renderer,
      scene: rig.scene,
      camera: rig.camera,
      composer: rig.composer,
    },
    ...{ hero: object, pickup: object, sky: object, label: object, fire: object, monitor: { material: {} } },
    ...{ mixer: new THREE.AnimationMixer(object), progress: {}, abortController: new AbortController() },
    hdr: rig.hdr,
    settings: {},
    createHdrRenderer: webgpu.createHdrRenderer,
    videoTexture: new THREE.CanvasTexture(hud),
    bytesOrText: encode({ width: 8, height: 8, channels: 3, data: new Uint8Array(192).fill(128) }),
    recordHdrVideo: (hdr, options) => capture.recordHdrVideo(hdr, { ...options, seconds: 0.05 }),
    console: { log() {} },
  };
}

test.each(EXAMPLES)('%s', async (_, code) => {
  const onNodes = code.includes('renderPipeline');
  const view = sceneOf('#3a7bd5', (camera) => [disc(camera, 5, [0.5, 0.5], 0.3, grey(0.5))]);
  const host =
    onNodes || code.includes('three/tsl') ? 'webgpu' : /composer\.add|HdrPass/.test(code) ? 'three' : 'webgl';
  const rig = await createRig(host, { view, fresh: code.includes('enableHdrCanvas') });
  const scope = surroundings(rig);
  if (onNodes) Object.assign(scope, { hdr: webgpu.hdr, renderPipeline: new RenderPipeline(rig.renderer) });
  const draw = () => (scope.renderPipeline ?? rig).render();
  // A measurement waits for the app's next frame.
  const loop = code.includes('measure()') && setInterval(draw, 50);
  onTestFinished(() => clearInterval(loop));
  await new AsyncFunction('scope', `with (scope) { ${code.replace(/^import [^;]*;/gm, '')} }`)(scope);
  onTestFinished(() => rig.composer?.passes.forEach((each) => each.dispose()));
  draw();
  expect(Math.max(...(await readCanvas(rig.renderer)).at(32, 24).slice(0, 3))).toBeGreaterThan(60);
});
