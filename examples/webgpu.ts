import { createHdrRenderer, HdrPipeline } from 'three-hdr-pipeline/webgpu';
import { animate, camera, fillWindow, scene } from './scene.ts';

const { renderer, reason } = await createHdrRenderer({ antialias: true });
document.body.append(renderer.domElement);
console.info(reason);

const pipeline = new HdrPipeline(renderer, scene, camera, { depthOfField: { enabled: true, focusDistance: 5 } });

fillWindow((width, height) => renderer.setSize(width, height));
await renderer.setAnimationLoop((time) => {
  animate(time);
  pipeline.render();
});
