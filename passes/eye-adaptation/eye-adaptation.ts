import { luminance } from '../../src/color/gamut.js';
import { smoothstep } from '../../src/color/matrix.js';
import { Feedback } from '../../src/gpu/feedback.js';
import { Part } from '../../src/gpu/part.js';
import { Resources } from '../../src/gpu/resources.js';
import { Watch } from '../../src/gpu/watch.js';
import type { Values } from '../../src/settings/schema.js';
import type { Context, Stage } from '../stage.js';
import adaptShader from './adapt.frag';
import exposureShader from './exposure.glsl';
import histogramShader from './histogram.frag';
import { IncidentMeter, moderation, stopsMissing } from './incident-light.js';
import meterShader from './meter.frag';
import { exposure } from './settings.js';

export const HISTORY_FRAMES = 16;

const settings = { exposure };
type Exposure = Values<typeof exposure>;

/** Measures the scene, follows it, and exposes it. */
class EyeAdaptation extends Resources {
  readonly state = this.own(new Feedback(this.gpu, 'adaptation', HISTORY_FRAMES + 2, 2));
  private readonly cells = this.surface('meter', 'float');
  private readonly meter = this.kernel(meterShader);
  private readonly histogram = this.kernel(histogramShader);
  private readonly adapt = this.kernel(adaptShader);
  private readonly incident = new IncidentMeter();
  private readonly authorsChoice = new Watch();
  private readonly part = new Part(exposureShader);

  draw({ exposure }: Values<typeof settings>, context: Context): void {
    const { state, part } = this;
    const { frame } = context;
    // An app that keeps its renderer's look and changes that look has chosen a new picture, which is not to be undone.
    if (this.authorsChoice.see(frame.followsRenderer && frame.toneMappingRevision).changed() && !exposure.locked)
      state.reset();
    if (!exposure.auto && !context.plan.needsAdaptation) this.release();
    else if (exposure.locked && state.started) state.hold();
    else this.follow(exposure, context);

    part.option('ADAPT', exposure.auto).texture('adaptation', state.current);
    part.set('leastExposure', 2 ** exposure.minStops).set('mostExposure', 2 ** exposure.maxStops);
    context.parts.push(part.set('exposureGain', 2 ** exposure.compensation * frame.exposure));
  }

  private follow(exposure: Exposure, context: Context): void {
    const { adapt, cells, state } = this;
    const { flat, transparent, color } = context.frame.background;
    const evaluative = exposure.metering === 'evaluative';
    if (evaluative) this.countLevels(exposure, context);
    else this.average(exposure, context);
    const lighting = this.incident.measure(
      evaluative && (flat || transparent) ? context.frame.scene : null,
      context.view.camera,
      !state.started || context.resumed,
    );
    adapt
      .option('EVALUATIVE', evaluative)
      .texture('meter', cells)
      .set('meterSize', cells.width, cells.height)
      .set('lightBackground', flat ? smoothstep(0.3, 0.7, luminance(color)) : 0)
      .set('stopsMissing', stopsMissing(lighting))
      .set('moderateLighting', moderation(lighting))
      .set('trustsAuthor', Number(context.frame.followsRenderer))
      .set('scaledSeconds', context.deltaSeconds * exposure.speed)
      .set('speedIntoDark', exposure.speedIntoDark)
      .set('snap', Number(context.resumed && exposure.speed > 0));
    state.advance(adapt);
    if (exposure.speed === 0 || context.resumed) state.hold();
  }

  private countLevels({ blackLevel }: Exposure, { parts }: Context): void {
    this.histogram.after(parts).set('blackLevel', blackLevel).draw(this.cells.resize(10, 27));
  }

  private average({ metering, spotPoint, spotRadius, blackLevel }: Exposure, { view, parts }: Context): void {
    const meter = this.meter.after(parts).set('blackLevel', blackLevel);
    if (metering === 'spot') {
      meter
        .set('regionCenter', spotPoint[0], 1 - spotPoint[1])
        .set('falloff', 0)
        .set('regionRadius', 1);
      meter.set('regionHalfSize', (spotRadius * view.height) / view.width, spotRadius);
    } else {
      meter.set('regionCenter', 0.5, 0.5).set('regionHalfSize', 0.5, 0.5);
      meter.set('falloff', metering === 'average' ? 0 : 3).set('regionRadius', 2);
    }
    meter.draw(this.cells.resize(16, 16));
  }
}

/** Takes the scene's light, and gives it exposed. It also gives `adaptedLuminance`. */
export const eyeAdaptation: Stage<typeof settings> = {
  settings,
  per: 'frame',
  isOn: () => true,
  create: (gpu) => new EyeAdaptation(gpu),
};
