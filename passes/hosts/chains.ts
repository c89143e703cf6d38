import type { Chain } from '../chain.js';
import type { Hdr } from '../status.js';

/** The chain behind each public object, kept here so that it is no part of the API. */
export const chains = new WeakMap<Hdr, Chain>();

export function chainOf(hdr: Hdr): Chain {
  const chain = chains.get(hdr);
  if (!chain) throw new TypeError('Expected an HdrPass, an HdrPipeline or an hdr() node.');
  return chain;
}
