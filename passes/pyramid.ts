// What the bloom has drawn for a view, for a later stage to build on. It comes with the bloom's part.
import type { Including, Linkable } from '../src/gpu/part.js';
import type { Shader } from '../src/gpu/shader.js';
import type { Surface } from '../src/gpu/surface.js';

export interface Pyramid {
  /** The bright pass, halved again and again. With `needsFierceLight`, alpha is the level of that light. */
  readonly levels: readonly Surface[];
  /** How many of those are drawn. */
  readonly levelCount: number;
  /** From 1 up to that count, sums of ever wider blurs, each half as large as the level before it. The first is the map. */
  readonly sums: readonly Surface[];
  /** Of each level's blur in those sums. */
  readonly weights: ArrayLike<number>;
  /** The pixels along a texel of the bright pass. */
  readonly block: number;
  readonly drawnWith: { intensity: number; scatter: number; threshold: number; whitePoint: number };
  /** The part that reads the map. Another surface of that size may take its place. */
  readonly glow: Including<Shader<{ glowMap: 'sampler2D' }>>;
}

export const pyramids = /* @__PURE__ */ new WeakMap<Linkable, Pyramid>();

/** What the bright pass is divided by, so that its numbers stay in range. The map is multiplied by it again. */
export const strengthOf = ({ intensity, scatter }: Pyramid['drawnWith']): number => Math.max(intensity, scatter, 1e-6);

/** What gives the last of the sums the strength of the whole glow. */
export const widestGainOf = ({ levelCount, weights, drawnWith }: Pyramid): number =>
  (levelCount > 1 ? strengthOf(drawnWith) : 1) / (weights[levelCount] + weights[levelCount + 1]);

/** No pixel up to white gives the glow more than this. */
export const whiteGlowOf = ({ drawnWith: { intensity, scatter, threshold, whitePoint } }: Pyramid): number =>
  intensity * Math.max(1 + whitePoint ** -2 - threshold, 0) + scatter;
