import { useThree } from '@react-three/fiber';
import { useLayoutEffect, useState } from 'react';
import type { EffectOptions } from '../../passes/app-effects.js';
import { boardOf } from './board.js';
import { sortEffects, useTreeOrder, type TagEffects } from './effect-order.js';
import { useLastingEffect } from './lasting-effect.js';

export type HdrEffectProps = EffectOptions & { enabled?: boolean };

/** Adds an effect to the passes of its canvas, in the order of the tree. New `glsl` or a new `node` compiles, and new `uniforms` do not. */
export function HdrEffect({
  enabled = true,
  uniforms = {},
  stage,
  readsNeighbors,
  readsDepth,
  glsl,
  node,
}: HdrEffectProps): null {
  const renderer = useThree((state) => state.gl);
  const invalidate = useThree((state) => state.invalidate);
  const [live] = useState(() => ({ enabled, uniforms, effects: new Map() as TagEffects }));
  useLayoutEffect(() => {
    Object.assign(live, { enabled, uniforms });
    for (const effect of live.effects.values()) effect.enabled = enabled;
    invalidate();
  });

  const names = Object.keys(uniforms);
  useLastingEffect(() => {
    const latest = (name: string): { value: unknown } => ({
      get value() {
        return live.uniforms[name]?.value;
      },
    });
    const options = {
      stage,
      readsNeighbors,
      readsDepth,
      glsl,
      node,
      uniforms: Object.fromEntries(names.map((name) => [name, latest(name)])),
    };
    return boardOf(renderer).post((hdr) => {
      try {
        const effect = Object.assign(hdr.addEffect(options), { enabled: live.enabled });
        live.effects.set(hdr, effect);
        sortEffects(hdr);
        return () => void (live.effects.delete(hdr), effect.dispose());
      } catch (error) {
        // Thrown from here, it would take the whole canvas down.
        console.error(error);
        return () => undefined;
      }
    });
  }, [renderer, stage, readsNeighbors, readsDepth, glsl, node, names.join()]);
  useTreeOrder(live.effects);
  return null;
}
