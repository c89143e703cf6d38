// What both WebGL entry points export besides their passes.
import type { Texture, WebGLRenderer } from 'three';
import { WebGlGpu } from '../../src/gpu/webgl-gpu.js';
import { InverseMap } from '../sdr-source/inverse-map.js';
import type { HdrOptions } from '../settings.js';

export { enableHdrCanvas, type HdrCanvas } from '../../src/gpu/webgl-canvas.js';
export type { HdrOptions, HdrSettings } from '../settings.js';
export type { Hdr, HdrStatus } from '../status.js';

/** An SDR image or video as scene light, which the default mapper turns back into the original. */
export class SdrSource extends InverseMap {
  constructor(renderer: WebGLRenderer, source: Texture, settings?: HdrOptions) {
    super(new WebGlGpu(renderer), source, settings);
  }
}
