// What the two components share.
import { useThree } from '@react-three/fiber';
import { useCallback, useImperativeHandle, useLayoutEffect, useRef, version, type Ref } from 'react';
import { chainOf, type Hdr } from '../../passes/chain/members.js';
import { type HdrChanges, type HdrOptions, type HdrStages } from '../../passes/chain/settings.js';
import { Field, type Schema } from '../../src/settings/schema.js';
import { isTree, validate, type Tree } from '../../src/settings/store.js';
import { requireVersion } from '../../src/gpu/requirements.js';
import { boardOf } from './board.js';
import { useLastingEffect } from './lasting-effect.js';

export type HdrProps<Stages extends HdrStages = HdrStages> = HdrOptions<Stages> & {
  ref?: Ref<Hdr<NoInfer<Stages>>>;
  /** Suspends until the shaders have compiled. Settings here are compiled too, without being applied. */
  precompile?: boolean | HdrChanges<Stages>;
};

/** What the pass is made with. The other props are applied later, so that a bad one cannot take the canvas down. */
export const fixedProps = (props: HdrOptions): HdrOptions => ('stages' in props ? { stages: props.stages } : {});

/** The props, with defaults for what the last props named and these do not. What code has set through the ref stays. */
function withRemoved(fields: Schema, last: Tree, props: Tree): Tree {
  const changes = { ...props };
  for (const [name, entry] of Object.entries(fields)) {
    if (last[name] === undefined) continue;
    if (!(entry instanceof Field))
      changes[name] = withRemoved(entry, last[name] as Tree, isTree(props[name]) ? props[name] : {});
    else if (props[name] === undefined) changes[name] = entry.initial;
  }
  return changes;
}

/** Ties a pass to its component. Returns what to call after each frame, to get more while the picture still changes. */
export function useHdr(hdr: Hdr | null, { ref, ...props }: Omit<HdrProps, 'precompile'>): (drawn: Hdr) => void {
  requireVersion('react', 'React', version, '19');
  const get = useThree((state) => state.get);
  const gl = useThree((state) => state.gl);
  const applied = useRef<Tree>({});
  /** Whether the coming frame is one that the app would not have drawn. */
  const wasAskedFor = useRef(false);
  useImperativeHandle(ref, () => hdr as Hdr, [hdr]);

  useLastingEffect(() => {
    if (!hdr) return;
    const { store, marks, effects } = chainOf(hdr);
    const redraw = (): void => get().invalidate();
    const leaveBoard = boardOf(gl).join(hdr);
    for (const { listeners } of [store, marks, effects]) listeners.add(redraw);
    redraw();
    return () => {
      for (const { listeners } of [store, marks, effects]) listeners.delete(redraw);
      leaveBoard();
      hdr.dispose();
      redraw();
    };
  }, [hdr, gl, get]);

  useLayoutEffect(() => {
    if (!hdr) return;
    try {
      const { store } = chainOf(hdr);
      validate(store.schema, props);
      store.apply(withRemoved(store.schema, applied.current, props));
      applied.current = props;
    } catch (error) {
      // Thrown from here, it would take the whole canvas down.
      console.error(error);
    }
  });

  return useCallback(
    (drawn) => {
      if (get().frameloop !== 'demand' || !drawn.status.backend) return;
      const chain = chainOf(drawn);
      // The last frame of an animation looks like one of a scene that changes by itself. One more tells them apart.
      const needsOneMore = !wasAskedFor.current && chain.store.optIns.some(({ name }) => name === 'refinement');
      wasAskedFor.current = false;
      void chain.catchUp().then(() => {
        if (drawn.status.settled && !needsOneMore) return;
        wasAskedFor.current = !get().internal.frames;
        get().invalidate();
      });
    },
    [get],
  );
}
