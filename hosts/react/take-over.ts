// React Three Fiber, drei's View and Hud, and apps with a loop of their own each call `renderer.render` and `clear` when
// they see fit. Catching those calls serves them all.
import type { Camera, Object3D, WebGLRenderer } from 'three';
import { isQuad } from '../../passes/scene-draws.js';
import { DrawHooks, type DrawHook } from '../../src/gpu/draw-hooks.js';
import { bufferOf, type Pipeline } from '../pipeline/pipeline.js';
import { CanvasFrame } from './canvas-frame.js';

export interface Drawer {
  /** Undefined while its code loads. Nothing is drawn until then. */
  own: Pipeline | undefined;
  /** Makes a pipeline for a scissored view that has none, and returns the function that disposes it too. */
  forView(scene: Object3D, camera: Camera): [Pipeline, () => void] | undefined;
  /** Whether the frame has to wait for shaders. */
  isWaiting(pipeline: Pipeline): boolean;
  takeDeltaSeconds(pipeline: Pipeline): number;
  afterFrame(pipeline: Pipeline): void;
}

/** A view that has missed this many draws of the others is gone, or out of sight. */
const MOST_MISSED_DRAWS = 600;

const claimed = new WeakSet<Object3D>();
let isDrawing = false;

function whileDrawing(draw: () => void): void {
  const before = isDrawing;
  isDrawing = true;
  try {
    draw();
  } finally {
    isDrawing = before;
  }
}

/** Draws a frame that is not caught again. */
export const renderUncaught = (pipeline: Pipeline, deltaSeconds: number): void =>
  whileDrawing(() => pipeline.render(deltaSeconds));

/** Sends draws to the screen through a pipeline. `newFrame` is to be called before each frame's draws. */
export function takeOverScene(
  renderer: WebGLRenderer,
  scene: Object3D,
  drawer: Drawer,
): { newFrame(): void; stop(): void } {
  const views = new Map<Object3D, { made: ReturnType<Drawer['forView']>; lastDraw: number }>();
  // The scene of a portal belongs to one view. Only the canvas's own looks after the others.
  const isRoot = !(scene as { __r3f?: { root: { getState(): { previousRoot?: object } } } }).__r3f?.root.getState()
    .previousRoot;
  const { own } = drawer;
  const buffer = own && bufferOf(own);
  const frame =
    isRoot && buffer
      ? new CanvasFrame(buffer, scene, () => {
          whileDrawing(() => buffer.present(drawer.takeDeltaSeconds(own)));
          drawer.afterFrame(own);
        })
      : undefined;
  let draws = 0;

  const pipelineOfView = (other: Object3D, camera: Camera): Pipeline | undefined => {
    const view = views.get(other) ?? { made: drawer.forView(other, camera), lastDraw: 0 };
    view.lastDraw = ++draws;
    views.set(other, view);
    for (const [key, { made, lastDraw }] of views)
      if (draws - lastDraw > MOST_MISSED_DRAWS && views.delete(key)) made?.[1]();
    return view.made?.[0];
  };

  const isToScreen = (): boolean => {
    const target = renderer.getRenderTarget();
    return !isDrawing && (!target || 'isXRRenderTarget' in target);
  };

  const hook: DrawHook = {
    render(drawn, camera, render) {
      const isView = renderer.getScissorTest() || !isRoot;
      const isOurs = drawn === scene || (isRoot && !claimed.has(drawn) && (isView || !isQuad(drawn)));
      if (!isToScreen()) return render(drawn, camera);
      if (!isOurs || isView) frame?.end();
      if (!isOurs || (!isView && frame?.isOver && drawn !== scene)) return render(drawn, camera);

      const pipeline = drawn === scene || !isView ? own : pipelineOfView(drawn, camera);
      if (!pipeline) return;
      if (drawn === scene || isView) Object.assign(pipeline, { scene: drawn, camera });
      if (pipeline === own && drawer.isWaiting(own)) return;
      if (frame && !isView && !pipeline.renderScene) return whileDrawing(() => frame.draw(drawn, camera));
      renderUncaught(pipeline, drawer.takeDeltaSeconds(pipeline));
      drawer.afterFrame(pipeline);
    },
    clear(color, depth, stencil, clear) {
      let isCaught = false;
      if (own && isToScreen() && !renderer.getScissorTest())
        whileDrawing(() => (isCaught = !!frame?.clear(own.camera, color, depth, stencil)));
      if (!isCaught) clear(color, depth, stencil);
    },
  };
  const removeHook = DrawHooks.of(renderer).add(hook, 'redirects');
  claimed.add(scene);
  return {
    newFrame: () => frame?.beginLoop(),
    stop() {
      removeHook();
      frame?.cancel();
      claimed.delete(scene);
      for (const { made } of views.values()) made?.[1]();
    },
  };
}
