// Height fog and outlines. Add ?webgpu to the address for the other renderer.
import GUI from 'lil-gui';
import { BoxGeometry, Color, Mesh, MeshStandardMaterial, PlaneGeometry, WebGLRenderer } from 'three';
import * as webgl from 'three-hdr-pipeline/webgl';
import * as webgpu from 'three-hdr-pipeline/webgpu';
import { fogDensity, fogHeight, heightFog, outline } from './depth-effects.ts';
import { animate, camera, fillWindow, scene } from './scene.ts';

const stone = new MeshStandardMaterial({ color: 0x998877 });
scene.background = new Color(0x182438);
scene.add(new Mesh(new PlaneGeometry(200, 200).rotateX(-Math.PI / 2).translate(0, -1.2, 0), stone));
for (let i = 0; i < 12; i++)
  scene.add(new Mesh(new BoxGeometry(0.6, 4, 0.6).translate(i % 2 ? 3 : -3, 0.8, -3 * (i >> 1)), stone));

const hdr = location.search.includes('webgpu')
  ? new webgpu.HdrPipeline((await webgpu.createHdrRenderer({ antialias: true })).renderer, scene, camera)
  : new webgl.HdrPipeline(new WebGLRenderer({ antialias: true }), scene, camera);
const { renderer } = hdr;
document.body.append(renderer.domElement);

const gui = new GUI();
gui.add(hdr.addEffect(heightFog), 'enabled').name('Height fog');
gui.add(fogDensity, 'value', 0, 0.5).name('Density');
gui.add(fogHeight, 'value', 0.1, 3).name('Height');
gui.add(hdr.addEffect(outline), 'enabled').name('Outline');

fillWindow((width, height) => renderer.setSize(width, height));
await renderer.setAnimationLoop((time) => {
  animate(time);
  hdr.render();
});
