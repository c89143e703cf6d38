// Runs the list in stages.ts on the frames of any host.
import { CURVES, isLinear } from '../../src/gpu/color-spaces.js';
import type { Gpu } from '../../src/gpu/gpu.js';
import { Watch } from '../../src/gpu/watch.js';
import { AppEffects } from '../app-effects.js';
import { blankOutput, chooseOutput } from '../display-map/output.js';
import { Frame } from '../frame.js';
import { Marks } from '../marks.js';
import { EVERY_STAGE, type OutputRequest, type Stage } from '../stage.js';
import { Compositor } from './compositor.js';
import { Planner } from './planner.js';
import { SceneStages, type FrameInfo } from './scene-stages.js';
import { CUSTOM_CURVE, NO_DEPTH, NO_FLOAT_TARGETS, NO_MARKS, wrongEntryPoint } from './set-up-warnings.js';
import { openSettings, type HdrOptions, type SettingsStore } from './settings.js';
import { describeStatus, type HdrStatus } from './status.js';

/** @internal For captures. They serve both renderers, so their one kernel comes with the chain's code. */
export { default as levelsShader } from './light-levels.frag';

/** Runs at the end of a frame, while its inputs are still there. */
export type FrameListener = (frame: Frame, gpu: Gpu, sceneStages: SceneStages) => void;

/** All that a chain keeps on one GPU. */
interface Attachment {
  gpu: Gpu;
  generation: number;
  sceneStages: SceneStages;
  compositor: Compositor;
}

const LONGEST_FRAME_SECONDS = 3600;
/** A frame that comes this late is a redraw on demand. */
const PAUSE_SECONDS = 0.5;

export class Chain {
  /** The host fills it in before each `render`. */
  readonly frame: Frame;
  readonly marks: Marks;
  readonly effects = new AppEffects();
  readonly afterFrame = new Set<FrameListener>();
  /** Called on dispose. */
  readonly closers = new Set<() => void>();
  /** While set, it gives the frames their time and count. */
  recording?: { deltaSeconds: number; frameNumber: number };

  readonly store: SettingsStore;
  /** The last that was worked out. */
  readonly plan = new Planner();

  readonly request: OutputRequest;
  private readonly info: FrameInfo;
  private readonly toneMapping = new Watch();
  private attached?: Attachment;
  /** For frames that only compile. It holds their programs, which three frees once no material uses them. */
  private precompiled?: Attachment;
  private lastTime?: number;
  private readonly warned = new Set<string>();

  constructor(
    options?: HdrOptions,
    readonly selection = EVERY_STAGE,
  ) {
    this.store = openSettings(options);
    this.marks = Marks.for(this.store);
    this.frame = new Frame(this.marks, this.effects);
    this.request = { selection, output: blankOutput(), toHost: true, dither: true };
    this.info = {
      frame: this.frame,
      plan: this.plan,
      request: this.request,
      deltaSeconds: 0,
      seconds: 0,
      resumed: false,
      frameNumber: 0,
      warn: (message) => this.warnOnce(message),
    };
  }

  get status(): HdrStatus {
    return describeStatus(this.attached?.gpu, this.request.output, () => this.attached?.sceneStages.states);
  }

  /** The stages whose settings it is worth showing controls for. */
  get ownStages(): readonly Stage[] {
    return this.store.stages;
  }

  /** Whether a stage would read depth, for the frame as it is filled in so far. */
  get needsDepth(): boolean {
    return this.plan.workOut(this.store, this.frame, this.request).needsDepth;
  }

  /** Returns whether it drew. */
  render(gpu: Gpu): boolean {
    const { store, request, frame, plan } = this;
    const { onlyCompiles } = gpu;
    if (!onlyCompiles) this.advanceTime();
    frame.closeViews();
    const { width, height } = gpu.viewportSize(frame.output);
    if (!frame.views.length || !(width >= 1 && height >= 1)) return false;

    if (!onlyCompiles && !this.attached) this.takeOverPrecompiled();
    const { sceneStages, compositor } = onlyCompiles
      ? (this.precompiled = this.attach(gpu, this.precompiled))
      : (this.attached = this.attach(gpu, this.attached));
    this.readOutputSettings(gpu);
    const statusBefore = onlyCompiles && { ...request.output };
    request.dither = store.values.display.dither;
    chooseOutput(store.values.display, gpu, request.output);
    plan.workOut(store, frame, request);
    const { gamut } = request.output;
    if (!onlyCompiles && plan.encodes && gamut !== 'rec2020') gpu.tagCanvas(gamut);

    // The marked objects are drawn with one camera.
    const canMark = frame.views.length === 1 || (!!frame.camera && 'isArrayCamera' in frame.camera);
    if (!canMark && this.marks.objects.size) this.warnOnce(NO_MARKS);
    gpu.begin();
    try {
      sceneStages.layers.draw(frame, plan.needsDepth, canMark && plan.needsMasks, canMark && plan.needsMarkedDepth);
      sceneStages.update(this.info);
      if (plan.needsDepth && !frame.depth) this.warnOfMissingDepth();
      if (!request.selection.drawsNothing) compositor.draw(plan, sceneStages, frame.output);
      if (this.afterFrame.size && !onlyCompiles)
        for (const listener of this.afterFrame) listener(frame, gpu, sceneStages);
    } finally {
      gpu.end();
      Object.assign(request.output, statusBefore);
    }
    return true;
  }

  /** Frees the targets that compiling has used, and keeps its programs. Returns whether the first frame is yet to come. */
  releasePrecompiled(): boolean {
    this.precompiled?.sceneStages.release();
    this.precompiled?.compositor.release();
    return !this.attached;
  }

  /** Resolves when `status.settled` speaks of the last frame drawn. */
  async catchUp(): Promise<void> {
    await Promise.all(this.attached?.sceneStages.states.map((state) => state.catchUp()) ?? []);
  }

  reset(): void {
    for (const state of this.attached?.sceneStages.states ?? []) state.reset();
  }

  /** Frees everything on the GPU. A later frame starts afresh. */
  dispose(): void {
    for (const close of this.closers) close();
    detach(this.attached);
    detach(this.precompiled);
    this.attached = this.precompiled = undefined;
  }

  warnOnce(message: string): void {
    if (!this.warned.has(message)) console.warn(`three-hdr-pipeline: ${message}`);
    this.warned.add(message);
  }

  private readOutputSettings({ toneMapping, exposure, outputColorSpace }: Gpu): void {
    const { frame } = this;
    const curve = CURVES[toneMapping];
    const follows = (frame.followsRenderer = this.store.values.display.mapper === 'renderer');
    if (follows && !curve) this.warnOnce(CUSTOM_CURVE);
    frame.outputIsLinear = isLinear(outputColorSpace);
    frame.curve = curve ?? 'none';
    // three applies its exposure only with a curve.
    frame.exposure = frame.canvasPicture || (follows && curve === 'none') ? 1 : exposure;
    if (this.toneMapping.see(toneMapping).see(exposure).changed()) frame.toneMappingRevision++;
  }

  private warnOfMissingDepth(): void {
    if (this.marks.objects.size) this.warnOnce(`mark() ${NO_DEPTH}`);
    for (const stage of this.plan.stagesWithoutDepth) {
      const name = stage.needsDepth?.(this.store.values, this.frame);
      if (typeof name === 'string') this.warnOnce(`${name} ${NO_DEPTH}`);
    }
  }

  private takeOverPrecompiled(): void {
    this.attached = this.precompiled;
    this.precompiled = undefined;
    this.reset();
  }

  private attach(gpu: Gpu, old: Attachment | undefined): Attachment {
    if (old?.gpu === gpu && old.generation === gpu.generation) return old;
    detach(old);
    for (const { name, code } of this.store.optIns) {
      if (code?.language !== gpu.shaders.language) throw new Error(wrongEntryPoint(name));
      gpu.shaders.add(code);
    }
    if (gpu.packs('half')) this.warnOnce(NO_FLOAT_TARGETS);
    return {
      gpu,
      generation: gpu.generation,
      sceneStages: new SceneStages(gpu, this.info.warn),
      compositor: new Compositor(gpu),
    };
  }

  private advanceTime(): void {
    const { info, recording } = this;
    const now = performance.now() / 1000;
    const seconds = recording?.deltaSeconds ?? this.frame.deltaSeconds ?? now - (this.lastTime ?? now);
    this.lastTime = now;
    info.deltaSeconds = seconds > 0 ? Math.min(seconds, LONGEST_FRAME_SECONDS) : 0;
    info.seconds += info.deltaSeconds;
    info.resumed = !recording && seconds >= PAUSE_SECONDS;
    info.frameNumber = recording?.frameNumber ?? info.frameNumber + 1;
  }
}

function detach(attachment: Attachment | undefined): void {
  attachment?.sceneStages.dispose();
  attachment?.compositor.dispose();
}
