import { Feedback } from '../../src/gpu/feedback.js';
import type { Kernel } from '../../src/gpu/kernel.js';
import { Resources } from '../../src/gpu/resources.js';
import type { Frame } from '../frame.js';
import { bindScene } from '../scene/scene.js';
import type { HdrSettings } from '../settings.js';
import adaptSource from './adapt.frag';
import meterSource from './meter.frag';

export const HISTORY_FRAMES = 16;

/** Measures the scene and follows it. Other kernels read the result through exposure.glsl. */
export class EyeAdaptation extends Resources {
  readonly state = this.own(new Feedback(this.gpu, 'adaptation', HISTORY_FRAMES + 1));
  private readonly cells = this.surface('meter', 'float').resize(16, 16);
  private readonly meter = this.kernel(meterSource);
  private readonly adapt = this.kernel(adaptSource);

  update(frame: Frame, { exposure }: HdrSettings, deltaSeconds: number): void {
    const meter = bindScene(this.meter, frame).set('blackLevel', exposure.blackLevel);
    if (exposure.metering === 'spot') {
      const { spotPoint, spotRadius } = exposure;
      meter
        .set('region', spotPoint[0], 1 - spotPoint[1], (spotRadius * frame.height) / frame.width, spotRadius)
        .set('falloff', 0, 1);
    } else {
      meter.set('region', 0.5, 0.5, 0.5, 0.5).set('falloff', exposure.metering === 'average' ? 0 : 3, 2);
    }
    meter.draw(this.cells);
    this.state.advance(this.adapt.texture('meter', this.cells).set('scaledSeconds', deltaSeconds * exposure.speed));
  }

  /** Sets the inputs of exposure.glsl. With null, it leaves the light as it is. */
  bind(kernel: Kernel, exposure: HdrSettings['exposure'] | null): void {
    kernel.option('ADAPT', exposure?.auto === true).texture('adaptation', this.state.current);
    if (!exposure) return void kernel.set('exposureTerms', 1, 1, 1);
    const gain = 2 ** exposure.compensation * this.gpu.exposure;
    kernel.set('exposureTerms', 2 ** exposure.minStops, 2 ** exposure.maxStops, gain);
  }
}
