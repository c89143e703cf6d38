import type { WebGLRenderer } from 'three';
import type { Chain } from '../../passes/chain/chain.js';
import { UpstreamState } from '../../passes/frame.js';
import type { Context } from '../../passes/stage.js';

const sequences = new WeakMap<WebGLRenderer, PassSequence>();
/** The settings that a `DisplayMapPass` has. */
const toneMapperSettings = new WeakSet<object>();
/** Whether a tone mapper came after a pass on its last frame. */
const followed = new WeakMap<Chain, boolean>();

export function announce(chain: Chain): void {
  if (chain.passes.length === 1 && chain.passes[0] === 'display') toneMapperSettings.add(chain.store);
}

/** What our single passes leave for one another in a composer. */
export class PassSequence {
  private readonly chains: Chain[] = [];
  private readonly upstream = new UpstreamState();

  static of(renderer: WebGLRenderer): PassSequence {
    if (!sequences.has(renderer)) sequences.set(renderer, new PassSequence());
    return sequences.get(renderer) as PassSequence;
  }

  enter(chain: Chain): void {
    const { chains } = this;
    // A pass that comes round again starts a new frame.
    if (chains.includes(chain) || chain.passes.length > 1) chains.length = 0;
    chain.frame.upstream = chains.length ? this.upstream : null;
    // Before there is a frame to go by, shared settings are the best sign.
    chain.frame.mappedLater = followed.get(chain) ?? toneMapperSettings.has(chain.store);
    followed.set(chain, false);
  }

  leave(chain: Chain, { request: { passes }, background, frame }: Context): void {
    const { chains, upstream } = this;
    const maps = passes.includes('display');
    if (maps) for (const each of chains) followed.set(each, true);
    upstream.gradedWith = passes.includes('grade') ? chain.store : (frame.upstream?.gradedWith ?? null);
    upstream.mapped = maps || !!frame.upstream?.mapped;
    upstream.backgroundTaken = !!background && !maps;
    Object.assign(upstream.background, background);
    if (passes.includes('encode')) chains.length = 0;
    else chains.push(chain);
  }
}
