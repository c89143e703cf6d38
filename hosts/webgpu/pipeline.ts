import type { Camera, Object3D, WebGPURenderer } from 'three/webgpu';
import type { HdrOptions, HdrStages } from '../../passes/chain/settings.js';
import { unproxied } from '../../src/settings/unproxied.js';
import { Pipeline } from '../pipeline/pipeline.js';
import { NodeChain } from './node-chain.js';
import { NodeSceneBuffer } from './scene-buffer.js';

/** Draws a scene through the whole chain on a `WebGPURenderer`. Call `render` in place of `renderer.render`. */
export class HdrPipeline<Stages extends HdrStages = HdrStages> extends Pipeline<Stages> {
  constructor(
    readonly renderer: WebGPURenderer,
    scene: Object3D,
    camera: Camera,
    settings?: HdrOptions<Stages>,
  ) {
    if (!renderer?.isWebGPURenderer || !scene?.isObject3D || !camera?.isCamera) {
      throw new TypeError(
        "HdrPipeline takes a WebGPURenderer, a scene and a camera. For WebGLRenderer, import it from 'three-hdr-pipeline/webgl'.",
      );
    }
    super(new NodeSceneBuffer(unproxied(renderer), new NodeChain(settings)), scene, camera);
  }
}
