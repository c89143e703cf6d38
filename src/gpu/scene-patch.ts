// How a host learns each pixel's coverage while the scene is drawn. An opaque background is cleared to an alpha just
// under 1, and whatever covers it writes 1. Both renderers have a patch that does this.
import { AdditiveBlending, Color, CustomBlending, OneFactor } from 'three';
import type { Material, MeshPhysicalMaterial, RenderTarget } from 'three';

/** How far under 1 that alpha is. Half floats have 128 steps in it. */
export const ALPHA_STEP = 1 / 16;
/** The same where other passes read the buffer. It changes what they compute from alpha by less than a code. */
export const FAINT_ALPHA_STEP = 1 / 128;

/** A clear of the colour buffer. */
export class Clear {
  /** Null if none was seen. */
  target: RenderTarget | null = null;
  /** The renderer's clear colour, and the alpha that it meant to write. */
  readonly color = new Color();
  alpha = 1;
  /** What was written. The colour may be premultiplied or encoded. */
  readonly written = new Color();
  writtenAlpha = 1;

  copy({ target, color, alpha, written, writtenAlpha }: Clear): void {
    this.target = target;
    this.color.copy(color);
    this.alpha = alpha;
    this.written.copy(written);
    this.writtenAlpha = writtenAlpha;
  }
}

export interface ScenePatch {
  /** The target whose alpha is to hold coverage, while the scene is drawn to it. */
  covered: RenderTarget | null;
  /** The step for an opaque clear of that target. With 0 it is cleared as usual. */
  alphaStep: number;
  /** A frame has one flat background. In a later view, a clear to another colour is part of the picture. */
  isLaterView: boolean;
  /** Whether added light is to hide the page behind a transparent canvas, as it does when three draws there. */
  keepsCanvasAlpha: boolean;
  /** The last clear of that target, in the first view. */
  readonly coveredClear: Clear;
}

const addsLight = ({ blending, blendDst }: Material): boolean =>
  blending === AdditiveBlending || (blending === CustomBlending && blendDst === OneFactor);

/** Whether the background still shows through it, though three would have it write an alpha of 1. */
export function leavesCoverage(material: Material, { coveredClear, keepsCanvasAlpha }: ScenePatch): boolean {
  if (coveredClear.alpha < 1) return !keepsCanvasAlpha && addsLight(material);
  return addsLight(material) || (material as MeshPhysicalMaterial).transmission > 0;
}
