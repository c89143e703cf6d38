// All that the chain needs to serve as a single pass: which stages it runs, and what such passes leave for one another.
import type { WebGLRenderer, WebGLRenderTarget } from 'three';
import { matchBackground, restoreBackground, takeBackground, takeFog } from '../../passes/background/background.js';
import { bloom } from '../../passes/bloom/bloom.js';
import type { HdrOptions, SettingsStore } from '../../passes/chain/settings.js';
import { coverage } from '../../passes/coverage/coverage.js';
import { depthOfField } from '../../passes/depth-of-field/depth-of-field.js';
import { displayMap } from '../../passes/display-map/display-map.js';
import { smoothEdges } from '../../passes/edges/edges.js';
import { addUi, convertPrimaries, encode } from '../../passes/encode/encode.js';
import { eyeAdaptation } from '../../passes/eye-adaptation/eye-adaptation.js';
import { legacyLuts, liveGrade, sceneLuts } from '../../passes/grade/grade.js';
import { localExposure } from '../../passes/local-exposure/local-exposure.js';
import { nightAcuity, nightVision } from '../../passes/night-vision/night-vision.js';
import type { Selection, Stage } from '../../passes/stage.js';
import type { Rgb } from '../../src/color/matrix.js';
import type { Gpu } from '../../src/gpu/gpu.js';
import { ComposerChain } from './composer-chain.js';

const NO_SINGLE_PASS =
  'the lens settings, exact marks, added effects and opt-in stages have no single pass, and are off. Use HdrPass.';

const STAGES_OF = {
  EyeAdaptationPass: [eyeAdaptation, nightAcuity, localExposure, nightVision],
  DepthOfFieldPass: [depthOfField],
  BloomPass: [bloom],
  GradePass: [liveGrade, sceneLuts],
  DisplayMapPass: [smoothEdges, displayMap, matchBackground],
  EncodePass: [addUi, encode],
};

export type SinglePassName = keyof typeof STAGES_OF;

/** What the earlier single passes of a frame have done to the picture. */
class Upstream {
  readonly chains: SinglePassChain[] = [];
  /** The settings of the grade pass, whose legacy LUTs wait for the tone mapper. */
  gradedWith: SettingsStore | null = null;
  isMapped = false;
  /** The flat background as graded, while it is out of the picture. */
  background: Readonly<Rgb> | null = null;

  reset(): void {
    this.chains.length = 0;
    this.gradedWith = this.background = null;
    this.isMapped = false;
  }
}

const upstreams = new WeakMap<WebGLRenderer, Upstream>();
/** The settings that a `DisplayMapPass` has. */
const toneMapperSettings = new WeakSet<SettingsStore>();

class SinglePassSelection implements Selection {
  upstream = new Upstream();
  drawsToScreen = false;
  /** Whether a later pass is known to map the picture. */
  isMappedLater = false;

  constructor(readonly name: SinglePassName) {}

  get backgroundTakenOut(): Readonly<Rgb> | null {
    return this.upstream.background;
  }

  /** Undefined for a stage that no single pass runs. */
  runs(stage: object): boolean | undefined {
    const { name, upstream } = this;
    const maps = name === 'DisplayMapPass';
    // Whichever pass comes last must encode.
    const encodes = name === 'EncodePass' || this.drawsToScreen;
    const isAsDrawn = !upstream.background && !upstream.isMapped;
    if (stage === coverage) return isAsDrawn;
    if (stage === takeBackground || stage === takeFog) return isAsDrawn && (maps || this.isMappedLater);
    if (stage === restoreBackground) return maps || encodes;
    if (stage === legacyLuts) return maps;
    // After an earlier tone mapper, the light is already the display's.
    if (stage === convertPrimaries) return maps || (encodes && !upstream.isMapped);
    for (const owner in STAGES_OF)
      if ((STAGES_OF[owner as SinglePassName] as object[]).includes(stage))
        return owner === 'EncodePass' ? encodes : owner === name;
  }

  includes(stage: Stage): boolean {
    return !!this.runs(stage);
  }

  storeFor(stage: object): SettingsStore | null {
    return stage === legacyLuts ? this.upstream.gradedWith : null;
  }
}

export class SinglePassChain extends ComposerChain {
  declare readonly selection: SinglePassSelection;
  /** Whether a tone mapper came after it on its last frame. */
  private wasMappedLater?: boolean;

  constructor(name: SinglePassName, options: HdrOptions | undefined, floatFix: string) {
    super(options, floatFix, new SinglePassSelection(name));
    if (name === 'DisplayMapPass') toneMapperSettings.add(this.store);
  }

  override get ownStages(): readonly Stage[] {
    return STAGES_OF[this.selection.name] as object[] as Stage[];
  }

  override run(renderer: WebGLRenderer, input: WebGLRenderTarget, output: WebGLRenderTarget, toScreen: boolean): void {
    const { selection } = this;
    const upstream = (selection.upstream = upstreams.get(renderer) ?? new Upstream());
    upstreams.set(renderer, upstream);
    // A pass that comes round again starts a new frame.
    if (upstream.chains.includes(this)) upstream.reset();
    selection.drawsToScreen = toScreen;
    // Before there is a frame to go by, shared settings are the best sign.
    selection.isMappedLater = this.wasMappedLater ?? toneMapperSettings.has(this.store);
    this.wasMappedLater = false;
    super.run(renderer, input, output, toScreen);
  }

  override render(gpu: Gpu): boolean {
    const { plan, store } = this;
    const { name, upstream } = this.selection;
    // An earlier pass has made its alpha plain opacity, or plain coverage.
    if (upstream.chains.length) this.frame.background.opaqueAlpha = 1;
    if (!super.render(gpu)) return false;
    this.warnOfStagesLeftOut();
    if (plan.toneMaps) for (const earlier of upstream.chains) earlier.wasMappedLater = true;
    if (name === 'GradePass') upstream.gradedWith = store;
    upstream.isMapped ||= plan.toneMaps;
    upstream.background = plan.toneMaps ? null : plan.gradedBackground;
    upstream.chains.push(this);
    if (plan.encodes) upstream.reset();
    return true;
  }

  private warnOfStagesLeftOut(): void {
    const { store, frame, plan, selection } = this;
    if (this.effects.all.size) this.warnOnce(NO_SINGLE_PASS);
    if (!plan.toneMaps) return;
    for (const stage of store.stages)
      if (selection.runs(stage) === undefined && stage.isOn(store.values, frame, plan)) this.warnOnce(NO_SINGLE_PASS);
  }
}
