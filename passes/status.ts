import type { Gpu } from '../src/gpu/gpu.js';
import type { Output } from './display-map/output.js';
import type { HdrSettings } from './settings.js';

/** What the last frame was drawn with. */
export interface HdrStatus {
  /** Null before the first frame. */
  readonly backend: 'webgl' | 'webgpu' | null;
  readonly output: 'sdr' | 'extended' | 'hdr10' | 'hlg';
  readonly gamut: 'srgb' | 'display-p3' | 'rec2020';
  /** The peak that the picture is mapped for. */
  readonly peakNits: number;
  /** Why this output, in words for a person. */
  readonly reason: string;
}

/** What every pass, the pipeline and the node have in common. */
export interface Hdr {
  /** Live: assign to any setting at any time. */
  readonly settings: HdrSettings;
  readonly status: HdrStatus;
  /** For a camera cut: exposure and autofocus snap to the next frame. */
  reset(): void;
  /** Frees everything on the GPU. */
  dispose(): void;
}

export const describeStatus = (gpu: Gpu | undefined, { signal, gamut, peakNits, reason }: Output): HdrStatus => ({
  backend: gpu?.backend ?? null,
  output: signal as HdrStatus['output'],
  gamut: gamut === 'rec709' ? 'srgb' : gamut === 'p3' ? 'display-p3' : 'rec2020',
  peakNits,
  reason: gpu ? reason : 'No frame has been drawn yet.',
});
