import type { Texture, WebGLRenderer } from 'three';
import { openSettings, type HdrOptions } from '../../passes/chain/settings.js';
import { InverseMap } from '../../passes/display-map/inverse/inverse-map.js';
import code from '../../passes/display-map/inverse/inverse-map.ts?glsl';
import { WebGlGpu } from '../../src/gpu/webgl/webgl-gpu.js';

/** An SDR image or video as scene light, which the default tone mapper turns back into the original. */
export class SdrSource extends InverseMap {
  constructor(renderer: WebGLRenderer, source: Texture, settings?: HdrOptions) {
    super(new WebGlGpu(renderer, code), source, openSettings(settings).values.display);
  }
}
