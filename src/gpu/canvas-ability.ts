// Whether a canvas can show HDR. Both renderers ask, so it imports neither.
import type { WebGLRenderer } from 'three';

export interface CanvasAbility {
  /** Whether values above 1 reach the screen. */
  extended: boolean;
  /** If not, why not and what to do. */
  reason: string;
}

/** What `enableHdrCanvas` found for each renderer. */
export const canvasAbilities = new WeakMap<WebGLRenderer, CanvasAbility>();

/** Whether the browser kept the extended range that a WebGPU canvas was configured with. */
export function isExtended(canvas: GPUCanvasContext): boolean {
  const configuration = canvas.getConfiguration?.();
  return configuration?.format === 'rgba16float' && configuration.toneMapping?.mode === 'extended';
}
