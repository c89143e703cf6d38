import type { Texture, WebGPURenderer } from 'three/webgpu';
import { openSettings, type HdrOptions } from '../../passes/chain/settings.js';
import { InverseMap } from '../../passes/display-map/inverse/inverse-map.js';
import { createNodeGpu } from './node-shaders.js';

/** An SDR image or video as scene light, which the default tone mapper turns back into the original. */
export class SdrSource extends InverseMap {
  constructor(renderer: WebGPURenderer, source: Texture, settings?: HdrOptions) {
    super(createNodeGpu(renderer), source, openSettings(settings).values.display);
  }
}
