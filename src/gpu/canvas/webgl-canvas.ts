import type { WebGLRenderer } from 'three';
import { canvasAbilities } from '../canvas-ability.js';
import { createOverlay } from './webgpu-overlay.js';

/** What `enableHdrCanvas` set up. */
export interface HdrCanvas {
  /** `native`: the WebGL canvas itself shows HDR. `webgpu`: a canvas laid over it does. `none`: it stays SDR. */
  readonly route: 'native' | 'webgpu' | 'none';
  /** Why the route is `none`. */
  readonly reason: string;
  /** Returns to an 8-bit canvas. */
  dispose(): void;
}

type HdrContext = WebGL2RenderingContext & {
  drawingBufferStorage?(format: GLenum, width: number, height: number): void;
  drawingBufferToneMapping?(options: { mode: 'standard' | 'extended' }): void;
};

const enabled = new WeakMap<WebGLRenderer, Promise<HdrCanvas>>();

async function enable(renderer: WebGLRenderer): Promise<HdrCanvas> {
  const gl = renderer.getContext() as HdrContext;
  const canvas = renderer.domElement;
  const setStorage = (hdr: boolean): void => {
    gl.getExtension('EXT_color_buffer_float');
    gl.drawingBufferStorage?.(hdr ? gl.RGBA16F : gl.RGBA8, canvas.width || 1, canvas.height || 1);
    gl.drawingBufferToneMapping?.({ mode: hdr ? 'extended' : 'standard' });
  };
  const onRestored = (): void => setStorage(true);
  const giveUp = (reason: string): HdrCanvas => {
    canvas.removeEventListener('webglcontextrestored', onRestored);
    canvasAbilities.set(renderer, { extended: false, reason });
    return { route: 'none', reason, dispose: () => void enabled.delete(renderer) };
  };

  if (!gl.drawingBufferStorage || !gl.getExtension('EXT_color_buffer_float') || !gl.getContextAttributes()?.alpha) {
    return giveUp('This browser or context has no float16 WebGL canvas.');
  }
  let removeOverlay: (() => void) | undefined;
  try {
    if (!gl.drawingBufferToneMapping) removeOverlay = await createOverlay(renderer, giveUp);
  } catch (error) {
    return giveUp((error as Error).message);
  }

  setStorage(true);
  canvas.addEventListener('webglcontextrestored', onRestored);
  canvasAbilities.set(renderer, { extended: true, reason: '' });
  return {
    route: removeOverlay ? 'webgpu' : 'native',
    reason: '',
    dispose() {
      removeOverlay?.();
      setStorage(false);
      canvas.removeEventListener('webglcontextrestored', onRestored);
      canvasAbilities.delete(renderer);
      enabled.delete(renderer);
    },
  };
}

/** Lets a `WebGLRenderer` show HDR where the browser can. It never rejects: at worst the picture stays SDR. */
export function enableHdrCanvas(renderer: WebGLRenderer): Promise<HdrCanvas> {
  const result = enabled.get(renderer) ?? enable(renderer);
  enabled.set(renderer, result);
  return result;
}
