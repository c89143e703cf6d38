// Draws each ordinary app as its author wrote it, and then with one line changed. The page shows the pairs.
import * as THREE from 'three';
import { HdrPipeline } from 'host';
import { APPS } from './ordinary-apps.js';

const [WIDTH, HEIGHT] = [256, 160];
const onNodes = location.hash === '#webgpu';
const { WebGPURenderer } = onNodes ? await import('three/webgpu') : {};

function keep(renderer) {
  const copy = Object.assign(document.createElement('canvas'), { width: WIDTH, height: HEIGHT });
  const pen = document.body.appendChild(copy).getContext('2d');
  // The page behind a transparent canvas.
  pen.fillStyle = '#506070';
  pen.fillRect(0, 0, WIDTH, HEIGHT);
  pen.drawImage(renderer.domElement, 0, 0);
  return pen.getImageData(0, 0, WIDTH, HEIGHT).data;
}

const gaps = {};
const parameters = { antialias: true, alpha: true };
const renderer = onNodes ? await new WebGPURenderer(parameters).init() : new THREE.WebGLRenderer(parameters);
for (const [name, build] of Object.entries(APPS)) {
  Object.assign(renderer, { toneMapping: THREE.NoToneMapping, toneMappingExposure: 1, autoClear: true });
  renderer.shadowMap.enabled = false;
  renderer.setSize(WIDTH, HEIGHT);
  const { scene, camera, draw = null, needsWebGl } = build(renderer);
  if (onNodes && needsWebGl) continue;
  if (draw) draw();
  else renderer.render(scene, camera);
  const plain = keep(renderer);

  const hdr = new HdrPipeline(renderer, scene, camera, { display: { mapper: 'renderer' } });
  hdr.renderScene = draw;
  // Long enough for the eye to adapt, if it were going to.
  hdr.render();
  if (onNodes) await new Promise(requestAnimationFrame);
  hdr.render(5);
  gaps[name] = keep(renderer).reduce((sum, code, i) => sum + Math.abs(code - plain[i]), 0) / (3 * WIDTH * HEIGHT);
}
window.gaps = gaps;
