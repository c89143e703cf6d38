// For WebGPURenderer, on WebGPU or its WebGL2 back end.
import type { Texture, WebGPURenderer } from 'three/webgpu';
import { InverseMap } from '../sdr-source/inverse-map.js';
import type { HdrOptions } from '../settings.js';
import { createNodeGpu } from './node-kernels.js';

export { createHdrRenderer, type HdrRenderer } from '../../src/gpu/create-renderer.js';
export type { HdrOptions, HdrSettings } from '../settings.js';
export type { Hdr, HdrStatus } from '../status.js';
export { hdr, type HdrNode } from './node.js';
export { HdrPipeline } from './pipeline.js';

/** An SDR image or video as scene light, which the default mapper turns back into the original. */
export class SdrSource extends InverseMap {
  constructor(renderer: WebGPURenderer, source: Texture, settings?: HdrOptions) {
    super(createNodeGpu(renderer), source, settings);
  }
}
