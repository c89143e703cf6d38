import type { Texture, WebGPURenderer } from 'three/webgpu';
import { openSettings, type HdrOptions } from '../../passes/chain/settings.js';
import { InverseMap } from '../../passes/display-map/inverse/inverse-map.js';
import code from '../../passes/display-map/inverse/inverse-map.ts?tsl';
import { NodeGpu } from '../../src/gpu/node/node-gpu.js';

/** An SDR image or video as scene light, which the default tone mapper turns back into the original. */
export class SdrSource extends InverseMap {
  constructor(renderer: WebGPURenderer, source: Texture, settings?: HdrOptions) {
    super(new NodeGpu(renderer, code), source, openSettings(settings).values.display);
  }
}
