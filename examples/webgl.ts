import GUI from 'lil-gui';
import { ACESFilmicToneMapping, WebGLRenderer } from 'three';
import { addHdrControls } from 'three-hdr-pipeline/gui';
import { HdrPipeline } from 'three-hdr-pipeline/webgl';
import { sepia, sepiaAmount, sharpen } from './effects.ts';
import { animate, camera, fillWindow, scene } from './scene.ts';

const renderer = new WebGLRenderer({ antialias: true });
renderer.toneMapping = ACESFilmicToneMapping;
document.body.append(renderer.domElement);

// The app keeps its ACES look.
const hdr = new HdrPipeline(renderer, scene, camera, { display: { mapper: 'renderer' } });
hdr.addEffect(sepia);
const sharpening = hdr.addEffect(sharpen);

const gui = new GUI();
gui.add(sepiaAmount, 'value', 0, 1).name('Sepia');
gui.add(sharpening, 'enabled').name('Sharpen');
addHdrControls(gui, hdr);

fillWindow((width, height) => renderer.setSize(width, height));
renderer.setAnimationLoop((time) => {
  animate(time);
  hdr.render();
});
