// Looks inside the chain, through the same hook that capture uses.
import type { Hdr } from 'three-hdr-pipeline';
import type { Chain, Tap } from '../../passes/chain.ts';
import { Compositor } from '../../passes/compositor.ts';
import { blankOutput, chooseOutput, fixedOutput, type Output } from '../../passes/display-map/output.ts';
import type { Frame } from '../../passes/frame.ts';
import { chainOf } from '../../passes/hosts/chains.ts';
import { NODE_KERNELS } from '../../passes/hosts/node-kernels.ts';
import type { Optics } from '../../passes/optics.ts';
import { openSettings, type SettingsStore } from '../../passes/settings.ts';
import { ALL_STAGES } from '../../passes/stages.ts';
import { gamutToXyz } from '../../src/color/gamut.ts';
import type { Gpu } from '../../src/gpu/gpu.ts';
import type { NodeKernel } from '../../src/gpu/node-gpu.ts';
import { Resources } from '../../src/gpu/resources.ts';
import type { Surface } from '../../src/gpu/surface.ts';
import overlaySource from './overlay.frag';
import { drawCurve, drawHistogram, drawHistory } from './scopes.ts';

Object.assign(NODE_KERNELS, {
  overlay: Object.values(
    import.meta.glob<NodeKernel>('./overlay.frag', { query: '?tsl', import: 'default', eager: true }),
  )[0],
});

export const PEERS = { ACES: 'aces', AgX: 'agx', Neutral: 'neutral' } as const;
export type Peer = (typeof PEERS)[keyof typeof PEERS];

/** The frame again, into a surface. */
class Picture extends Resources {
  private readonly compositor = this.own(new Compositor(this.gpu));
  private readonly result = this.surface('inspect', 'float');

  draw(frame: Frame, store: SettingsStore, optics: Optics, output: Output, width: number, height: number): Surface {
    const job = { stages: ALL_STAGES, output, dither: store.values.display.dither };
    this.compositor.draw(frame, store, optics, job, this.result.resize(width, height));
    return this.result;
  }
}

class Tools extends Resources {
  readonly ours = this.own(new Picture(this.gpu));
  readonly theirs = this.own(new Picture(this.gpu));
  readonly thumbnail = this.own(new Picture(this.gpu));
  readonly overlay = this.kernel(overlaySource);

  constructor(
    gpu: Gpu,
    readonly optics: Optics,
  ) {
    super(gpu);
  }
}

export class Inspector {
  /** The mapper on the left of the split. It gets the same exposure, bloom and grade. */
  peer: Peer | 'off' = 'off';
  split = 0.5;
  falseColor = false;
  scopes = false;
  private chain?: Chain;
  private tools?: Tools;
  private readonly peerStore = openSettings();
  private peerKey = '';
  private reading = false;

  watch(hdr: Hdr): void {
    this.chain?.taps.delete(this.tap);
    this.tools?.dispose();
    this.tools = undefined;
    this.chain = chainOf(hdr);
    this.chain.taps.add(this.tap);
  }

  private readonly tap: Tap = (frame, gpu, optics) => {
    const { store } = this.chain as Chain;
    if (this.tools?.optics !== optics) this.tools = new Tools(gpu, optics);
    const output = blankOutput();
    chooseOutput(store.values.display, gpu, output);
    if (this.peer !== 'off' || this.falseColor) this.drawOverlay(frame, store, this.tools, output);
    if (this.scopes && !this.reading && !gpu.packed) void this.updateScopes(frame, gpu, store, this.tools, output);
  };

  private drawOverlay(
    frame: Frame,
    store: SettingsStore,
    { ours, theirs, overlay, optics }: Tools,
    output: Output,
  ): void {
    const { display } = store.values;
    const { width, height } = frame;
    const signal = this.falseColor ? 'linear' : output.signal;
    const own = ours.draw(frame, store, optics, { ...output, signal }, width, height);
    overlay.option('FALSE_COLOR', this.falseColor).texture('ours', own).texture('theirs', own);
    if (this.peer !== 'off') {
      const key = `${store.revision} ${this.peer}`;
      if (key !== this.peerKey) this.peerStore.apply({ ...store.values, display: { ...display, mapper: this.peer } });
      this.peerKey = key;
      // three's mappers end at SDR white.
      const sdr = { ...fixedOutput('sdr', display), gamut: output.gamut, signal };
      overlay.texture('theirs', theirs.draw(frame, this.peerStore, optics, sdr, width, height));
    }
    overlay
      .set('split', this.split)
      .set('sdrPeakNits', display.sdrPeakNits)
      .vector('lumaWeights', gamutToXyz(output.gamut)[1]);
    overlay.draw(frame.output);
  }

  private async updateScopes(
    frame: Frame,
    gpu: Gpu,
    store: SettingsStore,
    { thumbnail, optics }: Tools,
    output: Output,
  ): Promise<void> {
    this.reading = true;
    const small = thumbnail.draw(frame, store, optics, { ...output, signal: 'linear' }, 96, 54);
    const state = optics.adaptation.state.current;
    try {
      const [light, history] = await Promise.all([gpu.read(small.target), state.drawn ? gpu.read(state.target) : null]);
      drawHistogram(light, store.values, output);
      drawCurve(store.values, output);
      drawHistory(history);
    } catch {
      // The host was replaced while its answer was on the way.
    }
    setTimeout(() => (this.reading = false), 50);
  }
}
