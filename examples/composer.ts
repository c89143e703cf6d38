import GUI from 'lil-gui';
import { HalfFloatType, WebGLRenderer, WebGLRenderTarget } from 'three';
import { EffectComposer } from 'three/addons/postprocessing/EffectComposer.js';
import { RenderPass } from 'three/addons/postprocessing/RenderPass.js';
import { addHdrControls } from 'three-hdr-pipeline/gui';
import { enableHdrCanvas, HdrPass } from 'three-hdr-pipeline/webgl';
import { animate, camera, fillWindow, scene } from './scene.ts';

const renderer = new WebGLRenderer();
document.body.append(renderer.domElement);
await enableHdrCanvas(renderer);

const hdr = new HdrPass(camera, { depthOfField: { enabled: true, focusDistance: 5 } });
const composer = new EffectComposer(renderer, new WebGLRenderTarget(1, 1, { type: HalfFloatType, samples: 4 }));
composer.addPass(new RenderPass(scene, camera));
composer.addPass(hdr);
addHdrControls(new GUI(), hdr);

fillWindow((width, height) => {
  renderer.setSize(width, height);
  composer.setSize(width, height);
});
renderer.setAnimationLoop((time) => {
  animate(time);
  composer.render();
});
