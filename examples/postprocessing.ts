import { EffectComposer, EffectPass, RenderPass, SMAAEffect } from 'postprocessing';
import { HalfFloatType, WebGLRenderer } from 'three';
import { HdrPass } from 'three-hdr-pipeline/postprocessing';
import { animate, camera, fillWindow, scene } from './scene.ts';

const renderer = new WebGLRenderer();
document.body.append(renderer.domElement);

const composer = new EffectComposer(renderer, { frameBufferType: HalfFloatType });
composer.addPass(new RenderPass(scene, camera));
composer.addPass(new HdrPass(camera, { depthOfField: { enabled: true, focusDistance: 5 } }));
composer.addPass(new EffectPass(camera, new SMAAEffect()));

fillWindow((width, height) => composer.setSize(width, height));
renderer.setAnimationLoop((time) => {
  animate(time);
  composer.render();
});
