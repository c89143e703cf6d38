// All that we know of WebGPURenderer beyond its documented API. Whatever is changed here is restored.
import { NoToneMapping, SRGBColorSpace } from 'three/webgpu';
import type {
  Camera,
  Color,
  Node,
  NodeBuilder,
  PassNode,
  PerspectiveCamera,
  RenderPipeline,
  RenderTarget,
  WebGPURenderer,
} from 'three/webgpu';
import { isExtended, type CanvasAbility } from '../canvas-ability.js';
import { intercept } from '../intercept.js';
import { requirePipelineInternals } from './needed-internals.js';

/** Either `gl`, or `device` and `canvas`. */
export interface NativeContext {
  gl?: WebGL2RenderingContext;
  device?: GPUDevice;
  canvas?: GPUCanvasContext;
}

export function nativeContext(renderer: WebGPURenderer): NativeContext {
  const context = renderer.getContext() as WebGL2RenderingContext | GPUCanvasContext;
  if ('getExtension' in context) return { gl: context };
  return { canvas: context, device: (renderer.backend as unknown as { device: GPUDevice }).device };
}

export function describeCanvas(renderer: WebGPURenderer): CanvasAbility {
  const { canvas } = nativeContext(renderer);
  if (!canvas) return { extended: false, reason: "WebGPURenderer's WebGL2 back end has an 8-bit canvas." };
  if (isExtended(canvas)) return { extended: true, reason: '' };
  return {
    extended: false,
    reason:
      'The WebGPU canvas has no extended range. Make the renderer with createHdrRenderer, in a browser that supports it.',
  };
}

const watchers = new WeakMap<GPUDevice, Set<(message: string) => void>>();

/** Calls `listener` if the renderer loses its device or context. Returns the function that stops watching. */
export function watchDeviceLoss(renderer: WebGPURenderer, listener: (message: string) => void): () => void {
  const { device } = nativeContext(renderer);
  if (!device) {
    const onLost = (): void => listener('The WebGL context was lost.');
    renderer.domElement.addEventListener('webglcontextlost', onLost);
    return () => renderer.domElement.removeEventListener('webglcontextlost', onLost);
  }
  // A promise cannot forget a callback, so each device gets one, which holds listeners that can leave.
  const listeners = watchers.get(device) ?? new Set();
  if (!watchers.has(device)) {
    watchers.set(device, listeners);
    void device.lost.then((info) =>
      listeners.forEach((notify) => notify(`The WebGPU device was lost (${info.reason}). ${info.message}`)),
    );
  }
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

interface OutputSettings {
  outputColorSpace: string;
  toneMapping: number;
}

interface PipelineContext extends Partial<OutputSettings> {
  /** It has those two from r184 on. */
  renderPipeline?: RenderPipeline & {
    _outputColorSpace?: string;
    _toneMapping?: number;
    /** Before r186, this holds the one callback. */
    _context: { onAfterRenderPipeline: (() => void) | null };
  };
  onAfterPipelineCallbacks?: (() => void)[];
}

/** While a `RenderPipeline` draws, the renderer's own settings are hidden. */
export function outputSettingsOf(builder: NodeBuilder): OutputSettings | undefined {
  const { renderPipeline: pipeline, outputColorSpace, toneMapping } = builder.context as PipelineContext;
  return (
    pipeline && {
      outputColorSpace: pipeline._outputColorSpace ?? outputColorSpace ?? SRGBColorSpace,
      toneMapping: pipeline._toneMapping ?? toneMapping ?? NoToneMapping,
    }
  );
}

/** Keeps the `RenderPipeline` being built from tone mapping and encoding again. If it would have, returns the undoing. */
export function takeOverOutput(builder: NodeBuilder): (() => void) | undefined {
  const { renderPipeline: pipeline, onAfterPipelineCallbacks } = builder.context as PipelineContext;
  if (!pipeline?.outputColorTransform) return;
  requirePipelineInternals(pipeline);
  Object.assign(pipeline, { outputColorTransform: false, needsUpdate: true });
  // It is too late for this draw, so it draws again. r183 tells its tone curve only then, so the chain runs again too.
  const drawAgain = (): void => {
    if (pipeline._toneMapping === undefined) startNodeFrame(pipeline.renderer as WebGPURenderer);
    pipeline.render();
  };
  if (onAfterPipelineCallbacks) onAfterPipelineCallbacks.push(drawAgain);
  else {
    const other = pipeline._context.onAfterRenderPipeline;
    pipeline._context.onAfterRenderPipeline = () => (other?.(), drawAgain());
  }
  return () => void Object.assign(pipeline, { outputColorTransform: true, needsUpdate: true });
}

/** As a property of `node`, `input` is updated before it. */
export function updateFirst(builder: NodeBuilder, node: Node, input: Node): void {
  (builder as NodeBuilder & { getNodeProperties(node: Node): Record<string, Node> }).getNodeProperties(node).input =
    input;
}

/** Calls these around each draw of a `pass()`. Returns the function that stops it. */
export const aroundScenePass = (scenePass: PassNode, before: () => void, after: () => void): (() => void) =>
  intercept(scenePass, 'updateBefore', (update) => (frame) => {
    before();
    try {
      return update.call(scenePass, frame);
    } finally {
      after();
    }
  });

/** The camera of both eyes, if `output` is the headset's. three uses it only when it draws there itself. */
export function headsetCamera(renderer: WebGPURenderer, output: RenderTarget | null, camera: Camera): Camera | null {
  const { xr } = renderer;
  if (!xr.enabled || !xr.isPresenting || output !== renderer.getOutputRenderTarget()) return null;
  if (camera.parent === null) camera.updateMatrixWorld();
  if (xr.cameraAutoUpdate) xr.updateCamera(camera as PerspectiveCamera);
  return xr.getCamera();
}

interface MaybeColorNode {
  isVarNode?: boolean;
  convertTo?: string;
  node?: MaybeColorNode;
  value?: Partial<Color>;
}

/** The colour of a `color(…)` or `uniform(color)` node, which three may have wrapped in others. */
export function colorOfNode(node: object): Color | null {
  const { isVarNode, convertTo, node: inner, value } = node as MaybeColorNode;
  if (inner && (isVarNode || convertTo === 'color')) return colorOfNode(inner);
  return value?.isColor ? (value as Color) : null;
}

/** Whether the WebGL2 back end may use a kind of multisampling after which depth is undefined, as on Quest. */
export const allowRenderToTexture = (target: RenderTarget, isAllowed: boolean): RenderTarget =>
  Object.assign(target, { _autoAllocateDepthBuffer: isAllowed });

/** Whether `compileAsync` is listing a scene's objects. */
export const isCompilingScene = (renderer: WebGPURenderer): boolean =>
  !!(renderer as { _compilationPromises?: unknown })._compilationPromises;

/** Nodes run once in an animation frame. This starts another for them. */
export function startNodeFrame(renderer: WebGPURenderer): void {
  (renderer as unknown as { _nodes: { nodeFrame: { frameId: number } } })._nodes.nodeFrame.frameId++;
}

/** What the back end is told of a pass. */
export interface RenderContext {
  renderTarget: RenderTarget | null;
  scissor: boolean;
  stencil: boolean;
  clearColor: boolean;
  clearDepth: boolean;
  clearStencil: boolean;
  clearColorValue: { r: number; g: number; b: number; a: number };
}
