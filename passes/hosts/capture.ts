// Stills, video and light levels, from any host.
export type { HdrEncoding } from '../../src/capture/picture.js';
export type { LightLevels } from '../capture/grabber.js';
export { LightMeter } from '../capture/light-meter.js';
export { recordHdrVideo, type HdrVideoOptions } from '../capture/record.js';
export { captureExr, captureHdrPng, captureUngradedPng } from '../capture/stills.js';
