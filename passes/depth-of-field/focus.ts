import { Vector3, type Camera, type Object3D, type PerspectiveCamera } from 'three';
import { Feedback } from '../../src/gpu/feedback.js';
import { inputsOf, type Including } from '../../src/gpu/part.js';
import { Resources } from '../../src/gpu/resources.js';
import type { Values } from '../../src/settings/schema.js';
import type { View } from '../frame.js';
import type { Context } from '../stage.js';
import focusShader from './focus.frag';
import type lensShader from './lens.glsl';
import type { depthOfField } from './settings.js';

type Settings = Values<typeof depthOfField>;

const NO_FOCAL_LENGTH = "depthOfField.model 'lens' needs a PerspectiveCamera. With this camera it is 'range'.";

/** Beyond a tilt-shift's sharp band, blur grows over about twice this fraction of the picture's height. */
const BAND_RAMP = 0.25;

const point = /* @__PURE__ */ new Vector3();

/** Along the camera's axis. Behind the camera, a target counts as being as far in front. */
export function distanceTo(target: Object3D | Vector3, camera: Camera): number {
  if ('isObject3D' in target) target.getWorldPosition(point);
  else point.copy(target);
  return Math.abs(point.applyMatrix4(camera.matrixWorldInverse).z);
}

/** In world units. */
export const focalLengthOf = (camera: PerspectiveCamera, { unitsPerMeter }: { unitsPerMeter: number }): number =>
  (camera.getFocalLength() * camera.zoom * unitsPerMeter) / 1000;

function setBand(
  part: Including<typeof lensShader>,
  { focusPoint, bandAngleDegrees }: Settings,
  { whole }: View,
): void {
  const angle = (bandAngleDegrees * Math.PI) / 180;
  const acrossX = -Math.sin(angle) / whole.height;
  const acrossY = Math.cos(angle) / whole.height;
  const firstX = whole.x + 0.5 - focusPoint[0] * whole.width;
  const firstY = whole.y + 0.5 - (1 - focusPoint[1]) * whole.height;
  inputsOf(part).set('bandPlane', acrossX, acrossY, acrossX * firstX + acrossY * firstY);
}

/** Where the lens is focused, and how blur grows away from there. */
export class Focus extends Resources {
  readonly state = this.own(new Feedback(this.gpu, 'focus', 2));
  private readonly autofocus = this.kernel(focusShader);

  /** `rows` is the picture's height in texels of the blur. */
  update(part: Including<typeof lensShader>, settings: Settings, context: Context, rows: number): void {
    const { focusTarget, focusRange, fStop, unitsPerMeter } = settings;
    const camera = context.view.camera as PerspectiveCamera;
    const tilted = settings.model === 'tilt-shift';
    const follows = settings.autofocus && !focusTarget && !tilted;
    if (follows) this.follow(settings, context);
    else this.state.release();

    const thin = settings.model === 'lens' && !!camera.isPerspectiveCamera;
    if (settings.model === 'lens' && !thin) context.warn(NO_FOCAL_LENGTH);
    const lens = inputsOf(part)
      .option('AUTOFOCUS', follows)
      .option('THIN_LENS', thin)
      .option('TILT_SHIFT', tilted)
      .texture('focusState', this.state.current)
      .set('halfSharpRange', (tilted ? settings.bandWidth : focusRange) / 2)
      .set('blurGrowth', 1 / (tilted ? BAND_RAMP : Math.max(focusRange, 1e-6)));
    if (tilted) return setBand(part, settings, context.view);
    lens.set('focusDistance', focusTarget ? distanceTo(focusTarget, camera) : settings.focusDistance);
    if (!thin) return;
    const focalLength = focalLengthOf(camera, settings);
    lens.set('focalLength', focalLength);
    lens.set('lensBlur', (0.5 * rows * focalLength ** 2) / (fStop * camera.getFilmHeight() * (unitsPerMeter / 1000)));
  }

  private follow({ focusPoint, focusSpeed }: Settings, { parts, resumed, deltaSeconds }: Context): void {
    const snaps = resumed && focusSpeed > 0;
    this.autofocus.after(parts).set('focusPoint', focusPoint[0], 1 - focusPoint[1]);
    this.state.advance(this.autofocus.set('approach', snaps ? 1 : 1 - Math.exp(-deltaSeconds * focusSpeed)));
    if (focusSpeed === 0 || resumed) this.state.hold();
  }
}
