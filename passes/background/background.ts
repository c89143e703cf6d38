// A flat background is kept out of the picture while exposure and the lens act, and the scene's coverage travels in
// alpha. Then the background is put back, and after the tone mapper it is corrected to the colour that was typed.
import type { Fog, FogExp2, Scene } from 'three';
import { gamutToGamut } from '../../src/color/gamut.js';
import { dot, type Rgb } from '../../src/color/matrix.js';
import { linearToSrgb, sdrToLinear } from '../../src/color/transfer.js';
import { workingGamut } from '../../src/gpu/color-spaces.js';
import { Part } from '../../src/gpu/part.js';
import { flag } from '../../src/settings/schema.js';
import { setFog } from '../fog.js';
import type { Frame } from '../frame.js';
import type { Stage } from '../stage.js';
import bareShader from './bare.glsl';
import fogShader from './fog.glsl';
import matchShader from './match.glsl';
import restoreShader from './restore.glsl';
import takeShader from './take.glsl';

const settings = {
  display: {
    /** Keeps a flat background or clear colour as it was typed, whatever the exposure and tone mapper. When it is off, the background is exposed and tone mapped with the scene. */
    exactBackground: flag(true),
  },
};

/** Half floats round the background, and exposure would magnify what is left of it. So this much of it is taken. */
const ROUNDING_MARGIN = 1.003;
/** Fog counts as the background's colour if it is within this fraction of it. */
const FOG_TOLERANCE = 0.01;

const inverse = (channel: number): number => 1 / (channel + 1e-6);

/** Black needs no help, and a colour above 1 is a light. */
function isPaint({ flat, color }: Frame['background']): boolean {
  const largest = Math.max(color[0], color[1], color[2]);
  return flat && largest > 0 && largest <= 1.0001;
}

/** Whether the renderer's own curve, which a composer and `WebGPURenderer` apply to the background too, is to act on it. */
const isToneMapped = (frame: Frame): boolean => frame.followsRenderer && frame.curve !== 'none' && !frame.canvasPicture;

/** The scene's fog, if it fades things into the background. */
function fogOf({ scene, background: { color, transparent } }: Frame): Fog | FogExp2 | null {
  const fog = (scene as Scene | null)?.fog;
  if (!fog || transparent) return null;
  const gap = Math.abs(fog.color.r - color[0]) + Math.abs(fog.color.g - color[1]) + Math.abs(fog.color.b - color[2]);
  return gap < FOG_TOLERANCE * (color[0] + color[1] + color[2]) ? fog : null;
}

/** The colour in which the background is to come back. `spare` may be filled for that. */
export function colorKeptOut(frame: Frame, spare: Rgb): Readonly<Rgb> {
  const { cleared, color, opacity } = frame.background;
  for (let i = 0; i < 3; i++) spare[i] = (cleared[i] / opacity) * frame.exposure;
  return isToneMapped(frame) ? spare : color;
}

/** Takes the picture and its coverage, and gives the scene's own light. */
export const takeBackground: Stage<typeof settings> = {
  settings,
  per: 'frame',
  isOn: ({ display }, { background }) => display.exactBackground && isPaint(background),
  create() {
    const part = new Part(takeShader);
    return {
      draw(_, { frame, parts }) {
        const { cleared, color, opacity } = frame.background;
        const margin = ROUNDING_MARGIN;
        part.set('takenBackground', cleared[0] * margin, cleared[1] * margin, cleared[2] * margin, opacity);
        part.set(
          'perBackground',
          margin * inverse(cleared[0]),
          margin * inverse(cleared[1]),
          margin * inverse(cleared[2]),
        );
        parts.push(part.rgb('backgroundColor', color).option('TRANSLUCENT_BACKGROUND', opacity < 1));
      },
    };
  },
};

/** Takes the scene's light and its depth, and gives that light without the fog that fades it into the background. */
export const takeFog: Stage<typeof settings> = {
  settings,
  per: 'frame',
  needsDepth: () => true,
  isOn: (_, frame, plan) => plan.takesBackground && !!fogOf(frame),
  create() {
    const part = new Part(fogShader);
    return {
      draw(_, { frame, parts }) {
        const fog = fogOf(frame) as Fog | FogExp2;
        const { r, g, b } = fog.color;
        const margin = ROUNDING_MARGIN;
        part.set('takenFog', r * margin, g * margin, b * margin, 1);
        part.set('perFog', margin * inverse(r), margin * inverse(g), margin * inverse(b));
        setFog(part, fog);
        parts.push(part);
      },
    };
  },
};

/** Takes the scene's light and its glow, and gives them over the background. */
export const restoreBackground: Stage<typeof settings> = {
  settings,
  isOn: (_, __, plan) => !!plan.background,
  create() {
    const part = new Part(restoreShader);
    return {
      draw(_, { plan, parts, frame }) {
        part.rgb('restoredColor', plan.restoredBackground as Rgb).set('restoredOpacity', frame.background.opacity);
        parts.push(part.option('KEEP_HOLES', plan.takesBackground));
      },
    };
  },
};

/** Takes display light, and gives it with the background's part corrected to the colour that was typed. */
export const matchBackground: Stage<typeof settings> = {
  settings,
  per: 'picture',
  isOn: (_, frame, plan) => !!plan.restoredBackground && !isToneMapped(frame),
  create() {
    const part = new Part(matchShader);
    const bare = new Part(bareShader);
    const typed: Rgb = [0, 0, 0];
    return {
      draw(_, { plan, parts, frame, request: { output } }) {
        const background = plan.gradedBackground as Rgb;
        const restored = plan.restoredBackground as Rgb;
        const rows = gamutToGamut(workingGamut(), output.gamut);
        const peak = output.peakNits / output.sdrPeakNits;
        for (let i = 0; i < 3; i++) {
          const light = Math.min(Math.max(dot(rows[i], background), 0), peak);
          // Whatever the curve of an SDR signal, the codes are to be those that were typed.
          typed[i] = linearToSrgb(output.signal === 'sdr' ? sdrToLinear(linearToSrgb(light), output.sdrCurve) : light);
        }
        part.set('perRestoredColor', 1 / restored[0], 1 / restored[1], 1 / restored[2]);
        part.option('GIVEN_CODES', plan.bakesCodes).rgb('typedBackground', typed);
        parts.push(part.set('matchCeiling', 1.001 * linearToSrgb(peak)));
        if (plan.onlyExposesAndGlows && plan.takesBackground && !plan.seeThrough && !frame.canvasPicture)
          parts.push(bare);
      },
    };
  },
};
