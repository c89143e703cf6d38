// Shows a float16 WebGL canvas in HDR by copying each frame to a WebGPU canvas on top of it. The app's own
// canvas turns invisible, but keeps its place in the layout and all pointer events.
import type { WebGLRenderer } from 'three';
import { isExtended } from '../canvas-ability.js';
import { DrawHooks, type DrawHook } from '../draw-hooks.js';
import { screenIsHdr } from './screen.js';

const COPIED_STYLES = [
  'zIndex',
  'transform',
  'transformOrigin',
  'borderRadius',
  'padding',
  'visibility',
  'objectFit',
  'imageRendering',
] as const;
// GPUTextureUsage.COPY_DST, COPY_SRC and RENDER_ATTACHMENT
const USAGE = 0x13;

function cover(canvas: HTMLCanvasElement, overlay: HTMLCanvasElement): void {
  if (canvas.nextSibling !== overlay) canvas.after(overlay);
  const computed = getComputedStyle(canvas);
  const { style } = overlay;
  for (const name of COPIED_STYLES) style[name] = computed[name];
  style.position = computed.position === 'fixed' ? 'fixed' : 'absolute';
  style.width = `${canvas.clientWidth}px`;
  style.height = `${canvas.clientHeight}px`;
  // As siblings they share an offset parent, so the gap between them is the correction.
  style.left = `${parseFloat(style.left) + canvas.offsetLeft + canvas.clientLeft - overlay.offsetLeft}px`;
  style.top = `${parseFloat(style.top) + canvas.offsetTop + canvas.clientTop - overlay.offsetTop}px`;
}

/** Returns the function that removes the overlay. If it breaks later, it removes itself and calls `onFailure`. */
export async function createOverlay(renderer: WebGLRenderer, onFailure: (reason: string) => void): Promise<() => void> {
  const canvas = renderer.domElement;
  const adapter = 'style' in canvas && 'VideoFrame' in globalThis ? await navigator.gpu?.requestAdapter() : null;
  if (!adapter) throw new Error('WebGL cannot show HDR in this browser, and WebGPU is not there to do it.');
  const device = await adapter.requestDevice();
  const overlay = document.createElement('canvas');
  overlay.style.cssText = 'left:0;top:0;margin:0;border:0;background:none;box-sizing:border-box;pointer-events:none';
  overlay.ariaHidden = 'true';
  const context = overlay.getContext('webgpu') as GPUCanvasContext;
  const gl = renderer.getContext();
  let colorSpace = gl.drawingBufferColorSpace;
  const configure = (): void =>
    context.configure({
      device,
      colorSpace,
      format: 'rgba16float',
      usage: USAGE,
      alphaMode: 'premultiplied',
      toneMapping: { mode: 'extended' },
    });
  configure();
  if (!isExtended(context)) {
    device.destroy();
    throw new Error('This browser has no extended-range canvas.');
  }

  let state: 'idle' | 'queued' | 'removed' = 'idle';
  let ownOpacity: string | undefined;
  const hide = (): void => {
    overlay.remove();
    if (ownOpacity !== undefined) canvas.style.opacity = ownOpacity;
    ownOpacity = undefined;
  };
  const remove = (): void => {
    state = 'removed';
    removeHook();
    hide();
    device.destroy();
  };
  const fail = (cause: string): void => {
    if (state === 'removed') return;
    remove();
    onFailure(`The WebGPU canvas that showed HDR failed: ${cause}`);
  };

  const present = (): void => {
    if (state === 'removed') return;
    state = 'idle';
    const { width, height } = canvas;
    if (!screenIsHdr() || !canvas.isConnected || width * height === 0 || gl.isContextLost()) return hide();
    cover(canvas, overlay);
    ownOpacity ??= canvas.style.opacity;
    canvas.style.opacity = '0';
    if (overlay.width !== width || overlay.height !== height) Object.assign(overlay, { width, height });
    if (colorSpace !== gl.drawingBufferColorSpace) {
      colorSpace = gl.drawingBufferColorSpace;
      configure();
    }
    let source: VideoFrame | undefined;
    try {
      // Only a VideoFrame carries values above 1 across.
      source = new VideoFrame(canvas, { timestamp: 0 });
      const destination = { texture: context.getCurrentTexture(), colorSpace, premultipliedAlpha: true };
      device.queue.copyExternalImageToTexture({ source }, destination, [width, height]);
    } catch (error) {
      fail((error as Error).message);
    } finally {
      source?.close();
    }
  };

  // A microtask runs after the app's last draw of the frame, and before the browser clears the canvas.
  const hook: DrawHook = {
    render(object, camera, next) {
      if (state === 'idle' && !renderer.getRenderTarget()) {
        state = 'queued';
        queueMicrotask(present);
      }
      next(object, camera);
    },
  };
  const removeHook = DrawHooks.of(renderer).add(hook, 'watches');
  void device.lost.then((info) => fail(info.message));
  return remove;
}
