// Runs the list in stages.ts on the frames of any host.
import type { Gpu } from '../../src/gpu/gpu.js';
import { blankOutput, chooseOutput } from '../display-map/output.js';
import { Frame } from '../frame.js';
import { Marks, type Mark } from '../marks.js';
import type { Context, OutputRequest, PassName } from '../stage.js';
import { Compositor } from './compositor.js';
import { SceneStages, type FrameInfo } from './scene-stages.js';
import { ALL_STAGES, isWanted } from './stage-instances.js';
import { openSettings, type HdrOptions, type SettingsStore } from './settings.js';
import { describeStatus, type HdrStatus } from './status.js';

/** Runs at the end of a frame, while its inputs are still there. */
export type Tap = (frame: Frame, gpu: Gpu, sceneStages: SceneStages) => void;

interface Attachment {
  gpu: Gpu;
  generation: number;
  sceneStages: SceneStages;
  compositor: Compositor;
}

const LONGEST_FRAME_SECONDS = 3600;
/** A frame that comes this late is a redraw on demand. */
const PAUSE_SECONDS = 0.5;

const NO_FLOAT_TARGETS =
  'this GPU cannot draw to float targets, so the pass packs its own into RGBA8. ' +
  'The scene arrives clipped at 1.0, the frame is slower, and HDR output and capture are off.';
const NO_EFFECTS = 'the lens settings and exact marks have no single pass, and are off. Use HdrPass.';
const NO_MARKS = 'marks are off while one pass serves several viewports. Give each view a pass, or use an ArrayCamera.';
const NO_DEPTH = 'found no depth, and is off. Give the pass the camera that draws the scene, or hdr() its scene pass.';

export class Chain {
  readonly store: SettingsStore;
  /** The host fills it in before each `render`. */
  readonly frame: Frame;
  readonly marks: Marks;
  readonly taps = new Set<Tap>();
  /** Called on dispose. */
  readonly closers = new Set<() => void>();
  /** While set, it stands in for the frames' own time and count. */
  recording?: { deltaSeconds: number; frameNumber: number };

  private readonly request: OutputRequest;
  private readonly info: FrameInfo;
  private readonly passesToScreen: PassName[];
  private attached?: Attachment;
  private lastTime?: number;
  private readonly warned = new Set<string>();

  constructor(
    readonly passes: readonly PassName[],
    options?: HdrOptions,
  ) {
    this.store = openSettings(options);
    this.marks = Marks.for(this.store);
    this.frame = new Frame(this.marks);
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

  get status(): HdrStatus {
    return describeStatus(this.attached?.gpu, this.request.output, () => this.attached?.sceneStages.states);
  }

  /** Whether a stage would read depth, for the frame as it is filled in so far. */
  get needsDepth(): boolean {
    this.request.passes = this.frame.output ? this.passes : this.passesToScreen;
    return this.anyStage('needsDepth') || this.needsMasks;
  }

  private get needsMasks(): boolean {
    return this.needsMark('glow') || this.needsMark('exact');
  }

  /** Returns what the stages handed on, if it drew. */
  render(gpu: Gpu): Context | undefined {
    const { store, request, frame, info, needsDepth } = this;
    this.advanceTime();
    info.needsAdaptation = this.anyStage('needsAdaptation');
    frame.closeViews();
    const { width, height } = gpu.viewportSize(frame.output);
    if (!frame.views.length || !(width >= 1 && height >= 1)) return;

    const { sceneStages, compositor } = this.attach(gpu);
    request.dither = store.values.display.dither;
    chooseOutput(store.values.display, gpu, request.output);
    if (request.passes.includes('encode') && request.output.gamut !== 'rec2020') gpu.tagCanvas(request.output.gamut);

    if (this.passes.length === 1 && this.passes[0] === 'display') this.warnOfMissingEffects();
    // The marked objects are drawn with one camera.
    const canMark = frame.views.length === 1 || (!!frame.camera && 'isArrayCamera' in frame.camera);
    if (!canMark && this.marks.objects.size) this.warnOnce(NO_MARKS);
    gpu.begin();
    try {
      sceneStages.layers.draw(frame, needsDepth, canMark && this.needsMasks, canMark && this.needsMark('depth'));
      sceneStages.update(store, info);
      if (needsDepth && !frame.depth) this.warnOfMissingDepth();
      compositor.draw(store, sceneStages, request, frame.output);
      if (this.taps.size) for (const tap of this.taps) tap(frame, gpu, sceneStages);
    } finally {
      gpu.end();
    }
    return compositor.context;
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
    this.detach();
  }

  warnOnce(message: string): void {
    if (!this.warned.has(message)) console.warn(`three-hdr-pipeline: ${message}`);
    this.warned.add(message);
  }

  private anyStage(need: 'needsDepth' | 'needsAdaptation'): boolean {
    for (const stage of ALL_STAGES)
      if (stage[need] && isWanted(stage, this.store, this.frame, this.request)) return true;
    return false;
  }

  private needsMark(kind: keyof Mark): boolean {
    if (!this.marks.any(kind)) return false;
    for (const stage of ALL_STAGES)
      if (stage.needsMarks?.includes(kind) && isWanted(stage, this.store, this.frame, this.request)) return true;
    return false;
  }

  private warnOfMissingEffects(): void {
    for (const stage of ALL_STAGES)
      if (stage.pass === 'effects' && stage.isOn(this.store.values, this.frame, this.request))
        this.warnOnce(NO_EFFECTS);
  }

  private warnOfMissingDepth(): void {
    if (this.marks.objects.size) this.warnOnce(`mark() ${NO_DEPTH}`);
    for (const stage of ALL_STAGES) {
      if (typeof stage.needsDepth === 'string' && isWanted(stage, this.store, this.frame, this.request))
        this.warnOnce(`${stage.needsDepth} ${NO_DEPTH}`);
    }
  }

  private attach(gpu: Gpu): Attachment {
    if (this.attached?.gpu === gpu && this.attached.generation === gpu.generation) return this.attached;
    this.detach();
    if (gpu.packs('half')) this.warnOnce(NO_FLOAT_TARGETS);
    const { generation } = gpu;
    return (this.attached = { gpu, generation, sceneStages: new SceneStages(gpu), compositor: new Compositor(gpu) });
  }

  private detach(): void {
    this.attached?.sceneStages.dispose();
    this.attached?.compositor.dispose();
    this.attached = undefined;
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
