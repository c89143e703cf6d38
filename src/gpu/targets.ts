// What the two back ends have in common.
import {
  Color,
  DepthStencilFormat,
  DepthTexture,
  FloatType,
  HalfFloatType,
  LinearFilter,
  NearestFilter,
  UnsignedByteType,
  UnsignedInt248Type,
  Vector4,
  type Camera,
  type Object3D,
  type RenderTarget,
  type RenderTargetOptions,
} from 'three';
import type { Format, Size } from './gpu.js';

const TYPES = { glow: HalfFloatType, byte: UnsignedByteType, half: HalfFloatType, float: FloatType };

export function targetOptions(format: Format, filtered: boolean): RenderTargetOptions {
  const filter = filtered ? LinearFilter : NearestFilter;
  return { type: TYPES[format], minFilter: filter, magFilter: filter, depthBuffer: false };
}

/** Whether a target is one of the chain's own, and not the host's. */
export const isOwnTarget = (target: RenderTarget | null): boolean => !!target?.texture.name.startsWith('hdr.');

interface ViewportOwner {
  domElement: Size;
  getViewport(result: Vector4): Vector4;
  getPixelRatio(): number;
}

const viewport = /* @__PURE__ */ new Vector4();

/** In whole pixels, which three's composer does not keep to. The object is used again. */
export function viewportSizeOf(renderer: ViewportOwner, target: RenderTarget | null): Readonly<Size> {
  const { width, height } = target ?? renderer.domElement;
  if (target) viewport.copy(target.viewport);
  else renderer.getViewport(viewport).multiplyScalar(renderer.getPixelRatio()).round();
  return viewport.set(0, 0, Math.min(viewport.z, width), Math.min(viewport.w, height)).floor();
}

/** For a target that objects are drawn to. */
export function sceneTargetOptions(
  format: Format,
  samples: number,
  stencilBuffer: boolean,
  reversedDepth: boolean,
  depthBuffer = true,
): RenderTargetOptions {
  const depthTexture = new DepthTexture(1, 1, reversedDepth ? FloatType : undefined);
  if (stencilBuffer) Object.assign(depthTexture, { format: DepthStencilFormat, type: UnsignedInt248Type });
  // ANGLE on Direct3D resolves a stencil through the CPU, and nothing reads it.
  const attachments = {
    depthBuffer,
    depthTexture: depthBuffer ? depthTexture : null,
    stencilBuffer,
    resolveStencilBuffer: false,
  };
  return { ...targetOptions(format, true), ...attachments, samples };
}

interface SceneRenderer {
  autoClear: boolean;
  autoClearColor: boolean;
  autoClearDepth: boolean;
  autoClearStencil: boolean;
  getClearColor(result: never): Color;
  getClearAlpha(): number;
  setClearColor(color: Color | number, alpha: number): void;
  render(scene: Object3D, camera: Camera): unknown;
}

const clearColor = /* @__PURE__ */ new Color();

/** Draws to the current target without the scene's background or the app's clear colour. */
export function drawBareScene(renderer: SceneRenderer, scene: Object3D, camera: Camera, clear: boolean): void {
  const backed = scene as { background?: unknown; backgroundNode?: unknown };
  const { background, backgroundNode } = backed;
  const { autoClearColor, autoClearDepth, autoClearStencil } = renderer;
  const alpha = renderer.getClearAlpha();
  renderer.getClearColor(clearColor as never);
  renderer.setClearColor(0, 0);
  renderer.autoClear = clear;
  renderer.autoClearColor = renderer.autoClearDepth = renderer.autoClearStencil = true;
  if (background) backed.background = null;
  if (backgroundNode) backed.backgroundNode = null;
  try {
    renderer.render(scene, camera);
  } finally {
    if (background) backed.background = background;
    if (backgroundNode) backed.backgroundNode = backgroundNode;
    renderer.autoClear = false;
    renderer.autoClearColor = autoClearColor;
    renderer.autoClearDepth = autoClearDepth;
    renderer.autoClearStencil = autoClearStencil;
    renderer.setClearColor(clearColor, alpha);
  }
}
