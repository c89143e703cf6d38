// The frame, on any host:
//
//   scene-linear colour, depth
//     -> make finite -> meter, adapt, expose -> depth of field -> bloom -> night vision     Optics
//     -> grade -> display map -> fit gamut (one baked LUT) -> UI -> encode, dither          Compositor
import type { Gpu } from '../src/gpu/gpu.js';
import { Compositor, type Job } from './compositor.js';
import { blankOutput, chooseOutput } from './display-map/output.js';
import type { Frame } from './frame.js';
import { Optics } from './optics.js';
import { openSettings, type HdrOptions, type SettingsStore } from './settings.js';
import type { Stages } from './stages.js';
import { describeStatus, type HdrStatus } from './status.js';

/** Runs at the end of a frame, while its inputs are still there. */
export type Tap = (frame: Frame, gpu: Gpu, optics: Optics) => void;

interface Attachment {
  gpu: Gpu;
  generation: number;
  optics: Optics;
  compositor: Compositor;
}

const LONGEST_FRAME_SECONDS = 3600;

const NO_FLOAT_TARGETS =
  'this GPU cannot draw to float targets, so the pass packs its own into RGBA8. ' +
  'The scene arrives clipped at 1.0, the frame is slower, and HDR output and capture are off.';
const NO_DEPTH = "depth of field found no depth. Give the composer's buffers a depth buffer, or hdr() its scene pass.";

export class Chain {
  readonly store: SettingsStore;
  readonly taps = new Set<Tap>();
  /** Called on dispose. */
  readonly closers = new Set<() => void>();
  /** While set, it stands in for the frame's own time. */
  fixedDeltaSeconds: number | undefined;

  private readonly job: Job;
  private readonly stagesToScreen: Stages;
  private attached?: Attachment;
  private lastTime?: number;
  private readonly warned = new Set<string>();

  constructor(
    readonly stages: Stages,
    options?: HdrOptions,
  ) {
    this.store = openSettings(options);
    this.job = { stages, output: blankOutput(), dither: true };
    // Whichever pass comes last must encode.
    this.stagesToScreen = { ...stages, encode: true };
  }

  get status(): HdrStatus {
    return describeStatus(this.attached?.gpu, this.job.output);
  }

  get needsDepth(): boolean {
    return !!this.stages.depthOfField && this.store.values.depthOfField.enabled;
  }

  render(gpu: Gpu, frame: Frame): void {
    const { store, job } = this;
    const deltaSeconds = this.timeStep(frame.deltaSeconds);
    const size = frame.output ?? gpu.canvas;
    if (!(Math.min(frame.width, frame.height, size.width, size.height) >= 1)) return;

    const { optics, compositor } = this.attach(gpu);
    if (this.needsDepth && !frame.depth) this.warnOnce(NO_DEPTH);
    job.stages = frame.output ? this.stages : this.stagesToScreen;
    job.dither = store.values.display.dither;
    chooseOutput(store.values.display, gpu, job.output);
    if (job.stages.encode && job.output.gamut !== 'rec2020') gpu.tagCanvas(job.output.gamut);

    gpu.begin();
    try {
      optics.update(frame, store.values, job.stages, deltaSeconds);
      compositor.draw(frame, store, optics, job, frame.output);
      if (this.taps.size) for (const tap of this.taps) tap(frame, gpu, optics);
    } finally {
      gpu.end();
    }
  }

  reset(): void {
    this.attached?.optics.reset();
  }

  /** Frees everything on the GPU. A later frame starts afresh. */
  dispose(): void {
    for (const close of this.closers) close();
    this.detach();
  }

  private attach(gpu: Gpu): Attachment {
    if (this.attached?.gpu === gpu && this.attached.generation === gpu.generation) return this.attached;
    this.detach();
    if (gpu.packed) this.warnOnce(NO_FLOAT_TARGETS);
    return (this.attached = {
      gpu,
      generation: gpu.generation,
      optics: new Optics(gpu),
      compositor: new Compositor(gpu),
    });
  }

  private warnOnce(message: string): void {
    if (!this.warned.has(message)) console.warn(`three-hdr-pipeline: ${message}`);
    this.warned.add(message);
  }

  private detach(): void {
    this.attached?.optics.dispose();
    this.attached?.compositor.dispose();
    this.attached = undefined;
  }

  private timeStep(given: number | undefined): number {
    const now = performance.now() / 1000;
    const seconds = this.fixedDeltaSeconds ?? given ?? now - (this.lastTime ?? now);
    this.lastTime = now;
    return seconds > 0 ? Math.min(seconds, LONGEST_FRAME_SECONDS) : 0;
  }
}
