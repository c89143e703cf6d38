import { ICTCP_TO_LMS, LMS_TO_ICTCP, LMS_TO_REC709, REC709_TO_LMS } from '../../src/color/ictcp.js';
import type { Kernel } from '../../src/gpu/kernel.js';

/** Sets the inputs of frostbite.glsl. */
export const bindFrostbite = (kernel: Kernel, hueShift: number): Kernel =>
  kernel
    .matrix('rec709ToLms', REC709_TO_LMS)
    .matrix('lmsToRec709', LMS_TO_REC709)
    .matrix('lmsToIctcp', LMS_TO_ICTCP)
    .matrix('ictcpToLms', ICTCP_TO_LMS)
    .set('hueShift', hueShift);
