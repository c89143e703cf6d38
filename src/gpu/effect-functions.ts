import type { EffectCode } from './gpu.js';

/** The functions that an effect has only if it asks for them, each with the option that does. */
export const ASKED_WITH: Record<string, keyof EffectCode> = {
  colorAt: 'readsNeighbors',
  distanceAt: 'readsDepth',
  worldPositionAt: 'readsDepth',
};

export const mustAskFor = (name: string): string => `${name} needs ${ASKED_WITH[name]}: true.`;
