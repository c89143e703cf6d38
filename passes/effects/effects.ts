// Runs the effects that the app has added with `addEffect`.
import { Matrix4 } from 'three';
import type { Gpu } from '../../src/gpu/gpu.js';
import { Part, type Linkable } from '../../src/gpu/part.js';
import type { ImportedCode } from '../../src/gpu/shader.js';
import type { AppEffect } from '../app-effects.js';
import type { Frame } from '../frame.js';
import type { NeighborReader, Stage } from '../stage.js';
import { setViewSpace } from '../view-space.js';
import cameraShader from './camera.glsl';
import depthShader from './depth.glsl';
import displayShader from './display.glsl';
import sceneShader from './scene.glsl';

type StageName = 'scene' | 'display';

const isOn = ({ enabled, failed, options }: AppEffect, stage = options.stage): boolean =>
  enabled && !failed && options.stage === stage;

const readsDepth = (effect: AppEffect): boolean => isOn(effect) && !!effect.options.readsDepth;

function anyOf({ effects }: Frame, test: typeof isOn, stage?: StageName): boolean {
  for (const effect of effects.all) if (test(effect, stage)) return true;
  return false;
}

/** One effect as a part of the last draw. */
class EffectPart extends Part<unknown> implements NeighborReader {
  readonly picture?: NeighborReader['picture'];
  readonly toneMapped: boolean;

  constructor(
    name: string,
    { options }: AppEffect,
    readonly imported: ImportedCode,
  ) {
    const sampler = options.readsNeighbors ? `uniform sampler2D ${name}Picture;` : '';
    const header = `${sampler}extend ${options.stage}Effect with ${name};`;
    super({ includes: options.readsDepth ? [depthShader] : [], header, imported });
    this.picture = this.uniforms[`${name}Picture`];
    this.toneMapped = options.stage === 'display';
  }
}

/** The parts of one stage's effects, made when each is first on. */
class EffectParts {
  private readonly parts = new WeakMap<AppEffect, EffectPart>();

  constructor(
    private readonly gpu: Gpu,
    private readonly stage: StageName,
  ) {}

  addTo(parts: Linkable[], { effects, depth, views }: Frame): void {
    for (const effect of effects.all) {
      if (effect.options.readsDepth && !(depth && views[0].camera)) continue;
      const part = isOn(effect, this.stage) && (this.parts.get(effect) ?? this.create(effect));
      if (part && !part.imported.isPending) parts.push(part);
    }
  }

  private create(effect: AppEffect): EffectPart | undefined {
    const name = `hdrEffect${effect.number}`;
    const fail = (cause: string): void => {
      if (!effect.failed) console.error(`three-hdr-pipeline: effect ${effect.number} is left out. ${cause}`);
      effect.failed = true;
    };
    const imported = this.gpu.importEffect(name, effect.options, fail);
    if (effect.failed) return;
    this.parts.set(effect, new EffectPart(name, effect, imported));
    return this.parts.get(effect);
  }
}

const BLACK = [0, 0, 0];
const inverse = /* @__PURE__ */ new Matrix4();

/** Changes nothing, and tells the effects of each view's camera. */
export const effectCamera: Stage<Record<never, never>> = {
  settings: {},
  isOn: (_, frame) => anyOf(frame, isOn),
  create() {
    const part = new Part(cameraShader);
    return {
      draw(_, { parts, view }) {
        if (!view.camera) return;
        const { matrixWorldInverse, projectionMatrix } = view.camera;
        setViewSpace(part.option('ORTHOGRAPHIC', !projectionMatrix.elements[11]), view);
        // It is not always `matrixWorld`: three may leave the camera's scale out of its view.
        const { 12: x, 13: y, 14: z } = inverse.copy(matrixWorldInverse).invert().elements;
        part.transform('viewToWorld', inverse).transform('effectView', matrixWorldInverse);
        parts.push(part.set('effectEye', x, y, z));
      },
    };
  },
};

/** Asks for depth. Where there is none, this stage alone stays off, and the effects that do not read depth go on. */
export const effectDepth: Stage<Record<never, never>> = {
  settings: {},
  needsDepth: () => 'An effect with readsDepth',
  isOn: (_, frame) => anyOf(frame, readsDepth),
  create: () => ({ draw: () => undefined }),
};

/** Takes exposed light over its background, and gives what the app's `'scene'` effects make of it. */
export const sceneEffects: Stage<Record<never, never>> = {
  settings: {},
  per: 'picture',
  isOn: (_, frame) => anyOf(frame, isOn, 'scene'),
  create(gpu) {
    const part = new Part(sceneShader);
    const effects = new EffectParts(gpu, 'scene');
    return {
      draw(_, { parts, frame, seconds, plan: { restoredBackground: restored, seeThrough } }) {
        const [red, green, blue] = restored ?? BLACK;
        const largest = Math.max(red, green, blue, 1e-6);
        part.option('HAS_BACKGROUND', !!restored).option('NEIGHBORS_HAVE_ALPHA', seeThrough).set('seconds', seconds);
        parts.push(part.set('backgroundHue', red / largest, green / largest, blue / largest));
        effects.addTo(parts, frame);
      },
    };
  },
};

/** Takes display light, with exact objects on it, and gives what the app's `'display'` effects make of it. */
export const displayEffects: Stage<Record<never, never>> = {
  settings: {},
  per: 'picture',
  needsLinearLight: true,
  isOn: (_, frame) => anyOf(frame, isOn, 'display'),
  create(gpu) {
    const part = new Part(displayShader);
    const effects = new EffectParts(gpu, 'display');
    return {
      draw(_, { parts, frame, seconds, plan: { seeThrough }, request: { output } }) {
        part.option('NEIGHBORS_HAVE_ALPHA', seeThrough).set('seconds', seconds);
        parts.push(part.set('effectCeiling', output.peakNits / output.sdrPeakNits));
        effects.addTo(parts, frame);
      },
    };
  },
};
