import type { Gpu } from '../../src/gpu/gpu.js';
import type { Output, StageState } from '../stage.js';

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
  /** False while exposure or focus is still moving, or the picture is being refined. Reading it never stalls, so it may be a few frames late. */
  readonly settled: boolean;
}

export const describeStatus = (
  gpu: Gpu | undefined,
  { signal, gamut, peakNits, reason }: Output,
  states: () => StageState[] | undefined,
): HdrStatus => ({
  backend: gpu?.backend ?? null,
  output: signal as HdrStatus['output'],
  gamut: gamut === 'rec709' ? 'srgb' : gamut === 'p3' ? 'display-p3' : 'rec2020',
  peakNits,
  reason: gpu ? reason : 'No frame has been drawn yet.',
  // Only those who ask pay for the read-back.
  get settled() {
    return states()?.filter((state) => !state.settled).length === 0;
  },
});
