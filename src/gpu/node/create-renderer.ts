import { HalfFloatType, WebGPURenderer, type WebGPURendererParameters } from 'three/webgpu';
import { describeCanvas, nativeContext } from './internals.js';
import { requireNodeThree } from './needed-internals.js';

/** What `createHdrRenderer` got. */
export interface HdrRenderer {
  readonly renderer: WebGPURenderer;
  readonly backend: 'webgpu' | 'webgl';
  /** Whether the canvas can show HDR. Whether the display does is in the pipeline's `status`. */
  readonly extended: boolean;
  /** Why, in words for a person. */
  readonly reason: string;
}

/** What stands in the way of WebGPU, or ''. Asking first keeps three from logging a failure. */
async function obstacle({ forceWebGL, device }: WebGPURendererParameters): Promise<string> {
  if (forceWebGL) return 'forceWebGL is set';
  if (!navigator.gpu) return globalThis.isSecureContext ? 'This browser has no WebGPU' : 'WebGPU needs an https page';
  return device || (await navigator.gpu.requestAdapter().catch(() => null)) ? '' : 'WebGPU found no adapter';
}

/** Some browsers throw when a canvas is given this format, and three finds that out only when it first draws. */
async function hasHalfFloatCanvas({ device: given }: WebGPURendererParameters): Promise<boolean> {
  let device = given as GPUDevice | undefined;
  try {
    device ??= await (await navigator.gpu.requestAdapter())?.requestDevice();
    const context = new OffscreenCanvas(1, 1).getContext('webgpu') as GPUCanvasContext;
    context.configure({ device: device as GPUDevice, format: 'rgba16float', toneMapping: { mode: 'extended' } });
    context.unconfigure();
    return true;
  } catch {
    return false;
  } finally {
    if (!given) device?.destroy();
  }
}

/** A `WebGPURenderer`, ready to draw: on WebGPU with an extended-range canvas where possible, else on WebGL2. */
export async function createHdrRenderer(parameters: WebGPURendererParameters = {}): Promise<HdrRenderer> {
  requireNodeThree();
  const blocked = await obstacle(parameters);
  const half = !blocked && (await hasHalfFloatCanvas(parameters));
  const renderer = new WebGPURenderer(
    blocked ? { ...parameters, forceWebGL: true } : { ...(half && { outputType: HalfFloatType }), ...parameters },
  );
  await renderer.init();
  if (nativeContext(renderer).gl) {
    return {
      renderer,
      backend: 'webgl',
      extended: false,
      reason: `${blocked || 'WebGPU did not start'}, so this is WebGL2, in SDR.`,
    };
  }
  const { extended } = describeCanvas(renderer);
  return {
    renderer,
    backend: 'webgpu',
    extended,
    reason: half
      ? `WebGPU, with ${extended ? 'an' : 'no'} extended-range canvas.`
      : 'This browser has no rgba16float canvas, so this is WebGPU, in SDR.',
  };
}
