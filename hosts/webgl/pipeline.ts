import type { Camera, Object3D, WebGLRenderer } from 'three';
import { Chain } from '../../passes/chain/chain.js';
import type { HdrOptions, HdrStages } from '../../passes/chain/settings.js';
import { unproxied } from '../../src/settings/unproxied.js';
import { Pipeline } from '../pipeline/pipeline.js';
import { WebGlSceneBuffer } from './scene-buffer.js';

/** Draws a scene through the whole chain on a `WebGLRenderer`, with no composer. Call `render` in place of `renderer.render`. */
export class HdrPipeline<Stages extends HdrStages = HdrStages> extends Pipeline<Stages> {
  constructor(
    readonly renderer: WebGLRenderer,
    scene: Object3D,
    camera: Camera,
    settings?: HdrOptions<Stages>,
  ) {
    if (!(renderer as { isWebGLRenderer?: boolean })?.isWebGLRenderer || !scene?.isObject3D || !camera?.isCamera) {
      throw new TypeError(
        "HdrPipeline takes a WebGLRenderer, a scene and a camera. For WebGPURenderer, import it from 'three-hdr-pipeline/webgpu'.",
      );
    }
    super(new WebGlSceneBuffer(unproxied(renderer), new Chain(settings)), scene, camera);
  }
}
