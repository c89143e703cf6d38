import type { Object3D, Vector3 } from 'three';
import { choice, fadingFlag, flag, number, object, point, when } from '../../src/settings/schema.js';

const BY_DISTANCE = { 'depthOfField.model': ['range', 'lens'] };

export const depthOfField = {
  /** Blurs what is nearer or farther than the focus, as a camera lens does. */
  enabled: fadingFlag(false, 'maxBlur'),
  ...when(
    { 'depthOfField.enabled': [true] },
    {
      /** Decides what is sharp. `range` keeps `focusRange` sharp, `lens` blurs as a thin lens with the camera's focal length and film does, and `tilt-shift` keeps a band across the picture sharp, with no need for depth. */
      model: choice(['range', 'lens', 'tilt-shift']),
      ...when(BY_DISTANCE, {
        /** Raise it to move the focus farther from the camera. It is measured along the camera's axis. */
        focusDistance: when(
          { 'depthOfField.autofocus': [false] },
          number(10, 0, 1e12, { unit: 'world units', slider: [0, 50] }),
        ),
        /** Keeps the focus on this object or point in the world, even when it is out of sight. It wins over `focusDistance` and `autofocus`. */
        focusTarget: object<Object3D | Vector3>(['isObject3D', 'isVector3'], 'an Object3D, a Vector3'),
      }),
      /** Raise it to keep more of the scene sharp. It is the depth of the sharp zone, centred on the focus, and blur grows over about twice this distance beyond that zone. */
      focusRange: when(
        { 'depthOfField.model': ['range'] },
        number(2, 0, 1e12, { unit: 'world units', slider: [0, 20] }),
      ),
      ...when(
        { 'depthOfField.model': ['lens'] },
        {
          /** Raise it for less blur. It is the focal length over the aperture's diameter, and it leaves exposure alone. */
          fStop: number(2.8, 0.01, 128, { slider: [0.5, 16] }),
          /** How many world units make a metre. Raise it and the scene looks smaller, with more blur. */
          unitsPerMeter: number(1, 1e-9, 1e9, { slider: [0.1, 100] }),
        },
      ),
      ...when(
        { 'depthOfField.model': ['tilt-shift'] },
        {
          /** Raise it for a wider sharp band, which runs through `focusPoint`. */
          bandWidth: number(0.2, 0, 2, { unit: 'of the height', slider: [0, 1] }),
          /** Raise it to turn the sharp band anticlockwise. At 0 it is level. */
          bandAngleDegrees: number(0, -360, 360, { unit: '°', slider: [-90, 90] }),
        },
      ),
      /** Raise it for larger bokeh. It is the radius of the largest blur. */
      maxBlur: number(0.02, 0, 0.1, { unit: 'of the height', slider: [0, 0.05] }),
      /** The number of sides that the bokeh of lights has. Under 3, the bokeh is round. */
      blades: number(0, 0, 16),
      /** Raise it to turn that shape. */
      bladeRotationDegrees: number(0, -360, 360, { unit: '°', slider: [0, 120] }),
      /** Focuses on whatever is at `focusPoint`. */
      autofocus: when(BY_DISTANCE, flag(false)),
      /** Where autofocus looks, and where the tilt-shift band lies, from the top left of the picture. */
      focusPoint: when({ 'depthOfField.autofocus': [true], 'depthOfField.model': ['tilt-shift'] }, point()),
      /** Raise it to make autofocus follow faster. */
      focusSpeed: when(
        { 'depthOfField.autofocus': [true] },
        number(5, 0, 1e6, { unit: 'per second', slider: [0, 20] }),
      ),
      /** Blurs alpha too, so that a blurred object fades into the page, at about twice the cost. `auto` does so when the clear colour is transparent and the scene has no background. */
      blurAlpha: choice(['auto', 'on', 'off']),
    },
  ),
};
