// Runs the list in stages.ts on the frames of any host.
import { CURVES } from '../../src/gpu/color-spaces.js';
import type { Gpu } from '../../src/gpu/gpu.js';
import { Watch } from '../../src/gpu/watch.js';
import { AppEffects } from '../app-effects.js';
import { blankOutput, chooseOutput } from '../display-map/output.js';
import { Frame } from '../frame.js';
import { Marks, type Mark } from '../marks.js';
import type { Context, OutputRequest, PassName, Stage } from '../stage.js';
import { Compositor } from './compositor.js';
import { SceneStages, type FrameInfo } from './scene-stages.js';
import { CUSTOM_CURVE, NO_DEPTH, NO_EFFECTS, NO_FLOAT_TARGETS, NO_MARKS } from './set-up-warnings.js';
import { openSettings, type HdrOptions, type SettingsStore } from './settings.js';
import { ALL_STAGES, isWanted } from './stage-instances.js';
import { describeStatus, type HdrStatus } from './status.js';

/** Runs at the end of a frame, while its inputs are still there. */
export type Tap = (frame: Frame, gpu: Gpu, sceneStages: SceneStages) => void;

/** All that a chain keeps on one GPU. */
interface Attachment {
  gpu: Gpu;
  generation: number;
  sceneStages: SceneStages;
  compositor: Compositor;
}

/** A frame that is drawn only to compile its shaders. It may stand other settings in for those of one store. */
export interface Precompile {
  store: SettingsStore;
  standIn: SettingsStore;
}

const LONGEST_FRAME_SECONDS = 3600;
/** A frame that comes this late is a redraw on demand. */
const PAUSE_SECONDS = 0.5;

export class Chain {
  /** While it is set, every chain draws on an attachment of its own, so that its real state stays as it is. */
  static precompile: Precompile | null = null;

  /** The host fills it in before each `render`. */
  readonly frame: Frame;
  readonly marks: Marks;
  readonly effects = new AppEffects();
  readonly taps = new Set<Tap>();
  /** Called on dispose. */
  readonly closers = new Set<() => void>();
  /** While set, it stands in for the frames' own time and count. */
  recording?: { deltaSeconds: number; frameNumber: number };

  private readonly ownStore: SettingsStore;
  private readonly request: OutputRequest;
  private readonly info: FrameInfo;
  private readonly passesToScreen: PassName[];
  private readonly look = new Watch();
  private attached?: Attachment;
  /** It holds the precompiled programs, which three frees once no material uses them. */
  private precompiled?: Attachment;
  private lastTime?: number;
  private readonly warned = new Set<string>();

  constructor(
    readonly passes: readonly PassName[],
    options?: HdrOptions,
  ) {
    this.ownStore = openSettings(options);
    this.marks = Marks.for(this.ownStore);
    this.frame = new Frame(this.marks, this.effects);
    this.request = { passes, output: blankOutput(), dither: true };
    this.info = {
      frame: this.frame,
      request: this.request,
      deltaSeconds: 0,
      resumed: false,
      frameNumber: 0,
      needsAdaptation: false,
      warn: (message) => this.warnOnce(message),
    };
    // Whichever pass comes last must encode.
    this.passesToScreen = [...passes, 'encode'];
  }

  get store(): SettingsStore {
    return Chain.precompile?.store === this.ownStore ? Chain.precompile.standIn : this.ownStore;
  }

  get status(): HdrStatus {
    return describeStatus(this.attached?.gpu, this.request.output, () => this.attached?.sceneStages.states);
  }

  /** Whether a stage would read depth, for the frame as it is filled in so far. */
  get needsDepth(): boolean {
    this.request.passes = this.frame.output ? this.passes : this.passesToScreen;
    for (const stage of ALL_STAGES) if (stage.needsDepth?.(this.store.values) && this.wants(stage)) return true;
    return this.needsMasks;
  }

  private get needsMasks(): boolean {
    return this.needsMark('glow') || this.needsMark('exact');
  }

  /** Returns what the stages handed on, if it drew. */
  render(gpu: Gpu): Context | undefined {
    const { store, request, frame, info, needsDepth } = this;
    const { precompile } = Chain;
    if (!precompile) this.advanceTime();
    info.needsAdaptation = false;
    for (const stage of ALL_STAGES) info.needsAdaptation ||= !!stage.needsAdaptation && this.wants(stage);
    frame.closeViews();
    const { width, height } = gpu.viewportSize(frame.output);
    if (!frame.views.length || !(width >= 1 && height >= 1)) return;

    const { sceneStages, compositor } = precompile
      ? (this.precompiled = this.attach(gpu, this.precompiled))
      : (this.attached = this.attach(gpu, this.attached));
    this.readLook(gpu);
    const statusBefore = precompile && { ...request.output };
    request.dither = store.values.display.dither;
    chooseOutput(store.values.display, gpu, request.output);
    const { gamut } = request.output;
    if (!precompile && request.passes.includes('encode') && gamut !== 'rec2020') gpu.tagCanvas(gamut);

    if (this.passes.length === 1 && this.passes[0] === 'display') this.warnOfMissingEffects();
    else if (this.passes.length === 1 && this.effects.all.size) this.warnOnce(NO_EFFECTS);
    // The marked objects are drawn with one camera.
    const canMark = frame.views.length === 1 || (!!frame.camera && 'isArrayCamera' in frame.camera);
    if (!canMark && this.marks.objects.size) this.warnOnce(NO_MARKS);
    gpu.begin();
    try {
      sceneStages.layers.draw(frame, needsDepth, canMark && this.needsMasks, canMark && this.needsMark('depth'));
      sceneStages.update(store, info);
      if (needsDepth && !frame.depth) this.warnOfMissingDepth();
      compositor.draw(store, sceneStages, request, frame.output);
      if (this.taps.size && !precompile) for (const tap of this.taps) tap(frame, gpu, sceneStages);
    } finally {
      gpu.end();
      Object.assign(request.output, statusBefore);
    }
    return compositor.context;
  }

  /** Frees the targets that precompiling has used. Its programs stay. */
  endPrecompile(): void {
    this.precompiled?.sceneStages.release();
    this.precompiled?.compositor.release();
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

  private wants(stage: Stage): boolean {
    return isWanted(stage, this.store, this.frame, this.request);
  }

  private needsMark(kind: keyof Mark): boolean {
    if (!this.marks.any(kind)) return false;
    for (const stage of ALL_STAGES) if (stage.needsMarks?.includes(kind) && this.wants(stage)) return true;
    return false;
  }

  private readLook({ toneMapping, exposure }: Gpu): void {
    const { frame } = this;
    const curve = CURVES[toneMapping];
    const follows = (frame.followsRenderer = this.store.values.display.mapper === 'renderer');
    if (follows && !curve) this.warnOnce(CUSTOM_CURVE);
    frame.curve = curve ?? 'none';
    // three applies its exposure only with a curve.
    frame.exposure = frame.canvasPicture || (follows && curve === 'none') ? 1 : exposure;
    if (this.look.see(toneMapping).see(exposure).changed()) frame.lookRevision++;
  }

  private warnOfMissingEffects(): void {
    for (const stage of ALL_STAGES)
      if (stage.pass === 'effects' && stage.isOn(this.store.values, this.frame, this.request))
        this.warnOnce(NO_EFFECTS);
  }

  private warnOfMissingDepth(): void {
    if (this.marks.objects.size) this.warnOnce(`mark() ${NO_DEPTH}`);
    for (const stage of ALL_STAGES) {
      const name = stage.needsDepth?.(this.store.values);
      if (typeof name === 'string' && this.wants(stage)) this.warnOnce(`${name} ${NO_DEPTH}`);
    }
  }

  private attach(gpu: Gpu, old: Attachment | undefined): Attachment {
    if (old?.gpu === gpu && old.generation === gpu.generation) return old;
    detach(old);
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
    info.resumed = !recording && seconds >= PAUSE_SECONDS;
    info.frameNumber = recording?.frameNumber ?? info.frameNumber + 1;
  }
}

function detach(attachment: Attachment | undefined): void {
  attachment?.sceneStages.dispose();
  attachment?.compositor.dispose();
}
