import { useThree } from '@react-three/fiber';
import { createElement, useRef, type ReactElement, type ReactNode } from 'react';
import type { Group } from 'three';
import type { Mark } from '../../passes/marks.js';
import { boardOf } from './board.js';
import { useLastingEffect } from './lasting-effect.js';

export type HdrMarkProps = Mark & { children?: ReactNode };

/** Marks its children, as `hdr.mark` does. */
export function HdrMark({ glow, exact, depth, children }: HdrMarkProps): ReactElement {
  const renderer = useThree((state) => state.gl);
  const ref = useRef<Group>(null);
  useLastingEffect(() => {
    const group = ref.current as Group;
    return boardOf(renderer).post((hdr) => {
      hdr.mark(group, { glow, exact, depth });
      return () => hdr.mark(group, null);
    });
  }, [renderer, glow, exact, depth]);
  return createElement('group', { ref }, children);
}
