// The effects that an app adds at run time. passes/effects/ runs them.
import type { Node } from 'three/webgpu';
import { choice, flag } from '../src/settings/schema.js';
import { validate } from '../src/settings/store.js';

/** What a TSL effect is told. A GLSL effect has the same names as globals. */
interface EffectInputs {
  /** With `readsDepth`: the distance of the scene along the camera's axis, in world units. */
  distanceAt(uv: Node<'vec2'>): Node<'float'>;
  /** With `readsDepth`: the point of the scene that is seen there. */
  worldPositionAt(uv: Node<'vec2'>): Node<'vec3'>;
  /** In pixels. */
  viewSize: Node<'vec2'>;
  /** The sum of the frames' times. */
  seconds: Node<'float'>;
  /** Of the scene's camera, in world space. */
  cameraPosition: Node<'vec3'>;
}

export interface EffectOptions {
  /** `scene` sees exposed linear light, before the grade. `display` sees tone mapped linear light, whose 1 is SDR white. */
  stage?: 'scene' | 'display';
  /** Objects with a `value`, which is read on each frame. */
  uniforms?: Record<string, { value: unknown }>;
  /** Gives the effect `colorAt(uv)`, for one more full-size draw. */
  readsNeighbors?: boolean;
  /** Gives the effect `distanceAt(uv)` and `worldPositionAt(uv)`. */
  readsDepth?: boolean;
  /** For `WebGLRenderer`: defines `vec4 effect(vec4 color, vec2 uv)`. */
  glsl?: string;
  /** For `WebGPURenderer`: the same function in TSL. */
  node?: (
    color: Node<'vec4'>,
    uv: Node<'vec2'>,
    colorAt: (uv: Node<'vec2'>) => Node<'vec4'>,
    inputs: EffectInputs,
  ) => Node;
}

/** What `addEffect` returns. */
export interface Effect {
  enabled: boolean;
  /** Takes the effect out for good. */
  dispose(): void;
}

export interface AppEffect extends Effect {
  readonly options: EffectOptions;
  /** Counts the effects that were added to the pass, from 1. */
  readonly number: number;
  /** Set once it is known that it does not compile. */
  failed: boolean;
}

const CHOICES = { stage: choice(['scene', 'display']), readsNeighbors: flag(false), readsDepth: flag(false) };

function check(options: EffectOptions): void {
  const { glsl, node, uniforms = {}, ...rest } = options ?? {};
  validate(CHOICES, rest, 'effect.');
  if (!(glsl || node) || typeof (glsl ?? '') !== 'string' || typeof (node ?? check) !== 'function')
    throw new TypeError('An effect needs glsl, which is a string, or node, which is a function, or both.');
  for (const name in uniforms)
    if (!('value' in Object(uniforms[name])))
      throw new TypeError(`effect.uniforms.${name} must be an object with a value.`);
}

export class AppEffects {
  readonly all = new Set<AppEffect>();
  readonly listeners = new Set<() => void>();
  private added = 0;

  add(options: EffectOptions): Effect {
    check(options);
    const changed = (): void => this.listeners.forEach((listener) => listener());
    let enabled = true;
    const effect: AppEffect = {
      options: { ...options, stage: options.stage ?? 'scene' },
      number: ++this.added,
      failed: false,
      get enabled() {
        return enabled;
      },
      set enabled(value) {
        enabled = value;
        changed();
      },
      dispose: () => void (this.all.delete(effect) && changed()),
    };
    this.all.add(effect);
    changed();
    return effect;
  }
}
