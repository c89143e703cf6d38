// A flat background is kept out of the picture while exposure and the lens act, and its share of each pixel
// travels in alpha. Then it is put back, and after the mapper its share is corrected to the colour that was typed.
import type { Fog, FogExp2, Material, Scene } from 'three';
import { gamutToGamut } from '../../src/color/gamut.js';
import { dot, type Rgb } from '../../src/color/matrix.js';
import { linearToSrgb, sdrToLinear } from '../../src/color/transfer.js';
import { workingGamut } from '../../src/gpu/color-spaces.js';
import { findMaterials, hidesBackground } from '../../src/gpu/materials.js';
import { Part } from '../../src/gpu/part.js';
import { Resources } from '../../src/gpu/resources.js';
import { SceneLayer } from '../../src/gpu/scene-layer.js';
import { flag } from '../../src/settings/schema.js';
import type { Frame } from '../frame.js';
import type { Context, OutputRequest, Stage } from '../stage.js';
import matchShader from './match.glsl';
import restoreShader from './restore.glsl';
import takeShader from './take.glsl';

const settings = {
  display: {
    /** A flat background or clear colour comes out as it was typed, whatever the exposure and mapper. */
    exactBackground: flag(true),
  },
};

const endsHere = ({ passes }: OutputRequest): boolean => passes.includes('display') || passes.includes('encode');

/** Black needs no help. A colour above 1 is a light. */
function isPaint({ flat, color }: Frame['background']): boolean {
  const largest = Math.max(color[0], color[1], color[2]);
  return flat && largest > 0 && largest <= 1.0001;
}

/** The scene's fog, if it fades things into the background. */
function fogOf({ scene, background: { color, transparent } }: Frame): Fog | FogExp2 | null {
  const fog = (scene as Scene | null)?.fog;
  if (!fog || transparent) return null;
  const gap = Math.abs(fog.color.r - color[0]) + Math.abs(fog.color.g - color[1]) + Math.abs(fog.color.b - color[2]);
  return gap < 0.01 * (color[0] + color[1] + color[2]) ? fog : null;
}

class Take extends Resources {
  private readonly part = new Part(takeShader);
  private readonly solids = this.own(new SceneLayer(this.gpu, 'solids'));
  private readonly veils: Material[] = [];

  draw(_: unknown, context: Context): void {
    const { frame } = context;
    const { part } = this;
    const fog = fogOf(frame);
    part.rgb('clearedColor', frame.background.cleared).rgb('fogColor', frame.background.color);
    part.set('clearedAlpha', frame.background.opacity);
    part.set('clearedTolerance', 0.006 * Math.sqrt(dot(frame.background.cleared, frame.background.cleared)));
    part.option('ANTIALIASED', frame.antialiased).option('FOGGY', !!fog);
    if (fog && 'density' in fog) part.set('fogDensity', fog.density).set('fogSpan', 1e30, 2e30);
    else if (fog) part.set('fogDensity', 0).set('fogSpan', fog.near, Math.max(fog.far, fog.near + 1e-4));
    this.drawSolids(frame);
    context.parts.push(part);
    context.backdrop = frame.background.color;
    context.seeThrough = true;
  }

  /** A shadow catcher writes depth, yet shows the background. If there is any, depth is drawn again without it. */
  private drawSolids(frame: Frame): void {
    const { part, veils, solids } = this;
    const { scene, camera } = frame;
    veils.length = 0;
    if (scene && camera && findMaterials(scene, hidesBackground, veils).length) {
      for (const material of veils) material.visible = false;
      try {
        part.texture('solidDepth', solids.draw(scene, camera, frame).depthTexture);
      } finally {
        for (const material of veils) material.visible = true;
      }
    } else {
      solids.dispose();
      part.texture('solidDepth', null);
    }
    part.option('VEILED', veils.length > 0);
  }
}

export const takeBackground: Stage<typeof settings> = {
  settings,
  per: 'frame',
  needsDepth: true,
  isOn: ({ display }, { background, upstream, mappedLater }, request) =>
    display.exactBackground &&
    isPaint(background) &&
    !upstream?.backgroundTaken &&
    !upstream?.mapped &&
    (mappedLater || request.passes.includes('display')),
  create: (gpu) => new Take(gpu),
};

export const restoreBackground: Stage<typeof settings> = {
  settings,
  isOn: (_, __, request) => endsHere(request),
  create() {
    const part = new Part(restoreShader);
    return {
      draw(_, context) {
        if (!context.backdrop) return;
        const { upstream, background } = context.frame;
        part.rgb('backdrop', context.backdrop).set('backdropOpacity', background.opacity);
        context.parts.push(part.option('KEEP_HOLES', !upstream?.backgroundTaken && !background.transparent));
        context.seeThrough = background.transparent;
      },
    };
  },
};

export const matchBackground: Stage<typeof settings> = {
  settings,
  pass: 'display',
  per: 'picture',
  isOn: () => true,
  create() {
    const part = new Part(matchShader);
    const typed: Rgb = [0, 0, 0];
    return {
      draw(_, { backdrop, parts, request: { output } }) {
        if (!backdrop) return;
        const rows = gamutToGamut(workingGamut(), output.gamut);
        const peak = output.peakNits / output.sdrPeakNits;
        for (let i = 0; i < 3; i++) {
          const light = Math.min(Math.max(dot(rows[i], backdrop), 0), peak);
          // Whatever the curve of an SDR signal, the codes are to be those that were typed.
          typed[i] = output.signal === 'sdr' ? sdrToLinear(linearToSrgb(light), output.sdrCurve) : light;
        }
        parts.push(part.rgb('typedBackdrop', typed).set('displayPeak', peak));
      },
    };
  },
};
