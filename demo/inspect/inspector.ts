// Looks inside the chain, through the same hook that capture uses.
import type { Hdr } from 'three-hdr-pipeline';
import type { Chain, FrameListener } from '../../passes/chain/chain.ts';
import { chainOf } from '../../passes/chain/members.ts';
import type { SceneStages } from '../../passes/chain/scene-stages.ts';
import { SecondPicture } from '../../passes/chain/second-picture.ts';
import { openSettings, type SettingsStore } from '../../passes/chain/settings.ts';
import { blankOutput, chooseOutput, fixedOutput } from '../../passes/display-map/output.ts';
import { eyeAdaptation } from '../../passes/eye-adaptation/eye-adaptation.ts';
import type { Frame } from '../../passes/frame.ts';
import { EVERY_STAGE, type Output } from '../../passes/stage.ts';
import { gamutToXyz } from '../../src/color/gamut.ts';
import type { Gpu } from '../../src/gpu/gpu.ts';
import { Resources } from '../../src/gpu/resources.ts';
import type { Surface } from '../../src/gpu/surface.ts';
import overlaySource from './overlay.frag';
import glsl from './overlay.frag?glsl';
import tsl from './overlay.frag?tsl';
import { drawCurve, drawHistogram, drawHistory } from './scopes.ts';

export const PEERS = { ACES: 'aces', AgX: 'agx', Neutral: 'neutral' } as const;
export type Peer = (typeof PEERS)[keyof typeof PEERS];

/** The frame again, into a surface. */
class Picture extends Resources {
  private readonly second = this.own(new SecondPicture(this.gpu));
  private readonly result = this.surface('inspect', 'float');

  draw(store: SettingsStore, sceneStages: SceneStages, output: Output, width: number, height: number): Surface {
    const request = { selection: EVERY_STAGE, output, dither: store.values.display.dither };
    return this.second.draw(
      store,
      sceneStages.perView[0].context.frame,
      sceneStages,
      request,
      this.result.resize(width, height),
    );
  }
}

class Tools extends Resources {
  readonly ours = this.own(new Picture(this.gpu));
  readonly theirs = this.own(new Picture(this.gpu));
  readonly thumbnail = this.own(new Picture(this.gpu));
  readonly overlay = this.kernel(overlaySource);

  constructor(
    gpu: Gpu,
    readonly sceneStages: SceneStages,
  ) {
    super(gpu);
    gpu.shaders.add({ glsl, tsl }[gpu.shaders.language]);
  }
}

export class Inspector {
  /** The tone mapper on the left of the split. It gets the same exposure, bloom and grade. */
  peer: Peer | 'off' = 'off';
  split = 0.5;
  falseColor = false;
  scopes = false;
  private chain?: Chain;
  private tools?: Tools;
  private peerStore = openSettings();
  private peerKey = '';
  private reading = false;

  watch(hdr: Hdr): void {
    this.chain?.afterFrame.delete(this.listener);
    this.tools?.dispose();
    this.tools = undefined;
    this.chain = chainOf(hdr);
    this.chain.afterFrame.add(this.listener);
  }

  private readonly listener: FrameListener = (frame, gpu, sceneStages) => {
    const { store } = this.chain as Chain;
    if (this.tools?.sceneStages !== sceneStages) this.tools = new Tools(gpu, sceneStages);
    const output = blankOutput();
    chooseOutput(store.values.display, gpu, output);
    if (this.peer !== 'off' || this.falseColor) this.drawOverlay(frame, store, this.tools, output);
    if (this.scopes && !this.reading && !gpu.packs('float')) void this.updateScopes(gpu, store, this.tools, output);
  };

  private drawOverlay(
    frame: Frame,
    store: SettingsStore,
    { ours, theirs, overlay, sceneStages }: Tools,
    output: Output,
  ): void {
    const { display } = store.values;
    const { width, height } = frame;
    const signal = this.falseColor ? 'linear' : output.signal;
    const own = ours.draw(store, sceneStages, { ...output, signal }, width, height);
    overlay.option('FALSE_COLOR', this.falseColor).texture('ours', own).texture('theirs', own);
    if (this.peer !== 'off') {
      const key = `${store.revision} ${this.peer}`;
      if (key !== this.peerKey)
        this.peerStore = openSettings({ ...store.values, display: { ...display, mapper: this.peer } });
      this.peerKey = key;
      // three's tone mappers end at SDR white.
      const sdr = { ...fixedOutput('sdr', display), gamut: output.gamut, signal };
      overlay.texture('theirs', theirs.draw(this.peerStore, sceneStages, sdr, width, height));
    }
    overlay
      .set('split', this.split)
      .set('sdrPeakNits', display.sdrPeakNits)
      .rgb('lumaWeights', gamutToXyz(output.gamut)[1]);
    overlay.draw(frame.output);
  }

  private async updateScopes(
    gpu: Gpu,
    store: SettingsStore,
    { thumbnail, sceneStages }: Tools,
    output: Output,
  ): Promise<void> {
    this.reading = true;
    const small = thumbnail.draw(store, sceneStages, { ...output, signal: 'linear' }, 96, 54);
    const state = sceneStages.stateOf(eyeAdaptation)?.current;
    try {
      const [light, history] = await Promise.all([
        gpu.read(small.target),
        state?.drawn ? gpu.read(state.target) : null,
      ]);
      drawHistogram(light, store.values, output);
      drawCurve(store.values, output);
      drawHistory(history);
    } catch {
      // The host was replaced while its answer was on the way.
    }
    setTimeout(() => (this.reading = false), 50);
  }
}
