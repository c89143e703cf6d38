import { workingGamut } from '../src/gpu/color-spaces.js';
import type { Kernel } from '../src/gpu/kernel.js';
import { Resources } from '../src/gpu/resources.js';
import { Bloom } from './bloom/bloom.js';
import { DepthOfField } from './depth-of-field/depth-of-field.js';
import { EyeAdaptation } from './eye-adaptation/eye-adaptation.js';
import type { Frame } from './frame.js';
import { bindNightVision } from './night-vision/night-vision.js';
import { bindScene } from './scene/scene.js';
import type { HdrSettings } from './settings.js';
import type { Stages } from './stages.js';

/** The reduced-size half of the frame: what the eye and the lens do to the scene's light. */
export class Optics extends Resources {
  readonly adaptation = this.own(new EyeAdaptation(this.gpu));
  readonly depthOfField = this.own(new DepthOfField(this.gpu));
  private readonly bloom = this.own(new Bloom(this.gpu));
  private readonly on = { exposure: false, night: false, defocus: false, bloom: false };

  update(frame: Frame, settings: HdrSettings, stages: Stages, deltaSeconds: number): void {
    const { adaptation, depthOfField, bloom, on } = this;
    on.exposure = !!stages.exposure;
    on.night = on.exposure && settings.nightVision.enabled;
    on.defocus = !!stages.depthOfField && settings.depthOfField.enabled && frame.depth !== null;
    on.bloom = !!stages.bloom && settings.bloom.enabled;

    if (on.night || (on.exposure && settings.exposure.auto)) adaptation.update(frame, settings, deltaSeconds);
    else adaptation.release();

    if (on.defocus) {
      this.bindExposed(depthOfField.prefilter, frame, settings);
      depthOfField.update(frame, settings, deltaSeconds);
    } else depthOfField.release();

    if (on.bloom) {
      this.bindDefocused(bloom.bright, frame, settings);
      bloom.update(frame, settings);
    } else bloom.release();
  }

  /** Gives composite.frag this frame's results. */
  bind(kernel: Kernel, frame: Frame, settings: HdrSettings): void {
    const { on } = this;
    this.bindDefocused(kernel.option('BLOOM', on.bloom).option('NIGHT', on.night), frame, settings);
    if (on.bloom) this.bloom.bind(kernel, frame, settings);
    if (on.night) bindNightVision(kernel, settings, workingGamut());
  }

  reset(): void {
    this.adaptation.state.reset();
    this.depthOfField.focusState.reset();
  }

  private bindExposed(kernel: Kernel, frame: Frame, settings: HdrSettings): void {
    this.adaptation.bind(bindScene(kernel, frame), this.on.exposure ? settings.exposure : null);
  }

  private bindDefocused(kernel: Kernel, frame: Frame, settings: HdrSettings): void {
    this.bindExposed(kernel.option('DEFOCUS', this.on.defocus), frame, settings);
    if (this.on.defocus) this.depthOfField.bind(kernel, frame, settings);
  }
}
