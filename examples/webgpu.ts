import { createHdrRenderer, HdrPipeline } from 'three-hdr-pipeline/webgpu';
import { sepia, sharpen } from './effects.ts';
import { animate, camera, fillWindow, scene } from './scene.ts';

const { renderer, reason } = await createHdrRenderer({ antialias: true });
document.body.append(renderer.domElement);
console.info(reason);

const pipeline = new HdrPipeline(renderer, scene, camera, { depthOfField: { enabled: true, focusDistance: 5 } });
pipeline.addEffect(sepia);
pipeline.addEffect(sharpen);

fillWindow((width, height) => renderer.setSize(width, height));
await renderer.setAnimationLoop((time) => {
  animate(time);
  pipeline.render();
});
