import type { Gamut } from '../../src/color/gamut.js';
import type { Rgb } from '../../src/color/matrix.js';
import { workingGamut } from '../../src/gpu/color-spaces.js';
import type { Schema } from '../../src/settings/schema.js';
import type { Store } from '../../src/settings/store.js';
import { colorKeptOut, matchBackground, restoreBackground, takeBackground, takeFog } from '../background/background.js';
import { bloom } from '../bloom/bloom.js';
import { coverage } from '../coverage/coverage.js';
import { displayMap } from '../display-map/display-map.js';
import { developPicture, readCanvasPicture } from '../display-map/kept-look/kept-look.js';
import { smoothEdges } from '../edges/edges.js';
import { convertPrimaries, encode } from '../encode/encode.js';
import { eyeAdaptation } from '../eye-adaptation/eye-adaptation.js';
import type { Frame } from '../frame.js';
import { legacyLuts, liveGrade, sceneLuts } from '../grade/grade.js';
import { GradedColor } from '../grade/graded-color.js';
import type { Mark } from '../marks.js';
import type { Plan } from '../plan.js';
import type { OutputRequest, Stage } from '../stage.js';
import type { SettingsStore } from './settings.js';

/** Lets a background with an empty channel be told from no background at all. */
const TRACE = 1e-6;

/** These leave a pixel as it was drawn, or as the tone mapper would show it, unless exposure or glow acts there. */
const GENTLE_STAGES: object[] = [
  readCanvasPicture,
  coverage,
  takeBackground,
  takeFog,
  eyeAdaptation,
  smoothEdges,
  bloom,
  restoreBackground,
  developPicture,
  displayMap,
  convertPrimaries,
  matchBackground,
  encode,
];

const needsFierceLight = (stage: Stage): boolean => !!stage.needsFierceLight;

/** Works out the plan for one picture. */
export class Planner implements Plan {
  store!: SettingsStore;
  frame!: Frame;
  request!: OutputRequest;
  /** The stages that are to be drawn, and those that would be if there were depth. */
  readonly stages: Stage[] = [];
  readonly stagesWithoutDepth: Stage[] = [];
  needsDepth = false;
  needsMasks = false;
  needsMarkedDepth = false;
  needsAdaptation = false;
  private needsLinearLight = false;
  private readonly keptOut: Rgb = [0, 0, 0];
  private readonly restored: Rgb = [0, 0, 0];
  private readonly graded = new GradedColor();
  private readonly isGentle = (stage: Stage): boolean => GENTLE_STAGES.includes(stage) || !!stage.isIdle?.(this.frame);

  workOut(store: SettingsStore, frame: Frame, request: OutputRequest): this {
    this.store = store;
    this.frame = frame;
    this.request = request;
    this.stages.length = this.stagesWithoutDepth.length = 0;
    this.needsDepth = this.needsMasks = this.needsMarkedDepth = this.needsAdaptation = this.needsLinearLight = false;
    // Where the host lends no depth, the chain can draw it.
    const hasDepth = frame.depth ?? (frame.scene && frame.camera);
    for (const stage of store.stages) {
      const { values } = this.storeFor(stage);
      if (!request.selection.includes(stage) || !stage.isOn(values, frame, this)) continue;
      const needsDepth = !!stage.needsDepth?.(values, frame);
      (needsDepth && !hasDepth ? this.stagesWithoutDepth : this.stages).push(stage);
      this.needsMasks ||= this.readsMarks(stage, 'glow') || this.readsMarks(stage, 'exact');
      this.needsMarkedDepth ||= this.readsMarks(stage, 'depth');
      this.needsDepth ||= needsDepth || this.needsMasks;
      this.needsAdaptation ||= !!stage.needsAdaptation;
      this.needsLinearLight ||= !!stage.needsLinearLight;
    }
    return this;
  }

  has(stage: object): boolean {
    return this.stages.includes(stage as Stage);
  }

  storeFor(stage: object): Store<Schema> {
    return this.request.selection.storeFor?.(stage as Stage) ?? this.store;
  }

  get needsFierceLight(): boolean {
    return this.stages.some(needsFierceLight);
  }

  get takesBackground(): boolean {
    return this.has(takeBackground);
  }

  get background(): Readonly<Rgb> | null {
    const { frame, keptOut, request } = this;
    return this.takesBackground ? colorKeptOut(frame, keptOut) : (request.selection.backgroundTakenOut ?? null);
  }

  get restoredBackground(): Readonly<Rgb> | null {
    const { background, restored } = this;
    if (!background || !this.has(restoreBackground)) return null;
    for (let i = 0; i < 3; i++) restored[i] = Math.max(background[i], TRACE);
    return restored;
  }

  get gradedBackground(): Readonly<Rgb> | null {
    const { background, store, request } = this;
    const legacyStore = this.storeFor(legacyLuts) as SettingsStore;
    const scene = this.has(liveGrade) || this.has(sceneLuts) ? store.values.grade : null;
    const legacy = this.hasLegacyLuts ? legacyStore.values.grade : null;
    const revision = store.revision + legacyStore.revision;
    return background && this.graded.of(background, scene, legacy, revision, request.output.paperWhiteNits);
  }

  /** The colour that the renderer's own output step would tone map, where the picture is to follow that step. */
  get rendererMaps(): Frame['rendererMaps'] {
    return this.request.toHost && this.frame.followsRenderer ? this.frame.rendererMaps : null;
  }

  get seeThrough(): boolean {
    const lacksBackground = !!this.background && !this.has(restoreBackground);
    // A file keeps whatever alpha the app has drawn, also over an opaque clear.
    const keepsAlpha = !this.request.toHost || this.rendererMaps === 'straight';
    return this.frame.background.transparent || lacksBackground || keepsAlpha;
  }

  get toneMaps(): boolean {
    return this.has(displayMap);
  }

  get bakesToneMapper(): boolean {
    return this.toneMaps && (this.servesAnyDisplay || this.has(sceneLuts) || this.hasLegacyLuts);
  }

  get hasLegacyLuts(): boolean {
    return this.has(legacyLuts);
  }

  get mappedGamut(): Gamut {
    if (!this.toneMaps) return workingGamut();
    // The other tone mappers clip in Rec.709, as they do where they come from.
    return this.servesAnyDisplay || this.frame.canvasPicture ? this.request.output.gamut : 'rec709';
  }

  get encodes(): boolean {
    return this.has(encode);
  }

  get onlyExposesAndGlows(): boolean {
    return !!this.request.toHost && this.encodes && this.stages.every(this.isGentle);
  }

  get bakesCodes(): boolean {
    const { signal, sdrCurve, gamut } = this.request.output;
    const isSrgb = signal === 'sdr' && sdrCurve === 'srgb' && gamut === 'rec709' && workingGamut() === gamut;
    const endsWithColor = !this.seeThrough && !this.needsLinearLight && this.store.values.display.mapper !== 'gt7';
    return this.bakesToneMapper && this.encodes && endsWithColor && isSrgb && !this.frame.outputIsLinear;
  }

  /** Whether the tone mapper was made for any peak and gamut. Both that were work in ICtCp, which is too slow for each pixel. */
  private get servesAnyDisplay(): boolean {
    const { mapper } = this.store.values.display;
    return mapper === 'frostbite' || mapper === 'gt7';
  }

  private readsMarks(stage: Stage, kind: keyof Mark): boolean {
    return !!stage.needsMarks?.includes(kind) && this.frame.marks.any(kind);
  }
}
