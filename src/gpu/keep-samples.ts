import { intercept } from './intercept.js';

/**
 * On Quest, three discards a multisampled target's samples after each `render`, so a second draw to it would lose the
 * first. This stops that, and returns the function that allows it again.
 */
export function keepSamples(gl: WebGL2RenderingContext | undefined): (() => void) | undefined {
  if (gl && navigator.userAgent.includes('OculusBrowser'))
    return intercept(gl, 'invalidateFramebuffer', () => () => {});
}
