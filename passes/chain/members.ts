// What every pass, the pipeline and the node have in common, written once.
import type { Object3D } from 'three';
import { unproxied } from '../../src/settings/unproxied.js';
import type { Effect, EffectOptions } from '../app-effects.js';
import type { Mark } from '../marks.js';
import type { Chain } from './chain.js';
import type { HdrSettings, HdrStages } from './settings.js';
import type { HdrStatus } from './status.js';

export interface Hdr<Stages extends HdrStages = HdrStages> {
  /** Live: assign to any setting at any time. */
  readonly settings: HdrSettings<Stages>;
  readonly status: HdrStatus;
  /** Sets one object and its descendants apart. Null takes the mark off. */
  mark(object: Object3D, mark: Mark | null): void;
  /** Adds a few lines of GLSL or TSL to the one full-size draw. */
  addEffect(options: EffectOptions): Effect;
  /** For a camera cut: exposure and autofocus snap to the next frame. */
  reset(): void;
  /** Frees everything on the GPU. */
  dispose(): void;
}

/** The chain behind each public object, kept here so that it is no part of the API. */
export const chains = new WeakMap<object, Chain>();

export function chainOf<Kind extends Chain = Chain>(hdr: Hdr): Kind {
  const chain = chains.get(unproxied(hdr));
  if (!chain) throw new TypeError('Expected an HdrPass, an HdrPipeline or an hdr() node.');
  return chain as Kind;
}

type Class<Parts extends unknown[], Instance> = abstract new (...parts: Parts) => Instance;

/** A host's own base class, with the members of `Hdr`. Its constructor takes the chain first. */
export function withHdr<Parts extends unknown[], Host extends object>(
  Base: Class<Parts, Host>,
): Class<[chain: object, ...parts: Parts], Host & Hdr> {
  abstract class WithHdr extends (Base as Class<Parts, object>) implements Hdr {
    readonly settings: HdrSettings;

    constructor(chain: Chain, ...parts: Parts) {
      super(...parts);
      this.settings = chain.store.live;
      chains.set(this, chain);
    }

    get status(): HdrStatus {
      return chainOf(this).status;
    }

    mark(object: Object3D, mark: Mark | null): void {
      chainOf(this).marks.set(unproxied(object), mark);
    }

    addEffect(options: EffectOptions): Effect {
      return chainOf(this).effects.add(options);
    }

    reset(): void {
      chainOf(this).reset();
    }

    dispose(): void {
      chainOf(this).dispose();
    }
  }
  return WithHdr as never;
}
