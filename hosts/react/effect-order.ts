// Keeps the effects of `<HdrEffect>` tags in the order of the tree. React tells a component nothing of its place, but it
// runs the layout effects of one commit in that order. So whenever a tag has changed, all of them render once more.
import { useLayoutEffect, useReducer, useRef } from 'react';
import type { Effect } from '../../passes/app-effects.js';
import { chainOf, type Hdr } from '../../passes/chain/members.js';

/** A tag's effect on each pass. */
export type TagEffects = Map<Hdr, Effect>;

/** Of all canvases. Each tag, in the order of its tree, with what makes it render again. */
const tags = new Map<TagEffects, () => void>();

/** Sorts the tags' effects among the places that they hold. Those from `addEffect` keep theirs. */
export function sortEffects(hdr: Hdr): void {
  const all: Set<Effect> = chainOf(hdr).effects.all;
  const sorted = [...tags.keys()].flatMap((tag) => tag.get(hdr) ?? []);
  let next = 0;
  const effects = [...all].map((effect) => (sorted.includes(effect) ? sorted[next++] : effect));
  all.clear();
  for (const effect of effects) all.add(effect);
}

export function useTreeOrder(tag: TagEffects): void {
  const [asked, ask] = useReducer((count: number) => count + 1, 0);
  const answered = useRef(asked);
  const askAll = (): void => tags.forEach((askOne) => askOne());
  // This also runs when `Suspense` shows the tag again.
  useLayoutEffect(() => {
    tags.set(tag, ask);
    askAll();
    return () => void tags.delete(tag);
  }, []);
  useLayoutEffect(() => {
    if (answered.current === asked) return askAll();
    answered.current = asked;
    tags.delete(tag);
    tags.set(tag, ask);
    for (const hdr of tag.keys()) sortEffects(hdr);
  });
}
