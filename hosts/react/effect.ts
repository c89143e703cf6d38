import { useThree } from '@react-three/fiber';
import { useLayoutEffect, useState } from 'react';
import type { Effect, EffectOptions } from '../../passes/app-effects.js';
import { boardOf } from './board.js';
import { useLastingEffect } from './lasting-effect.js';

export type HdrEffectProps = EffectOptions & { enabled?: boolean };

/** Adds an effect to the passes of its canvas, as `hdr.addEffect` does. New `glsl` or a new `node` compiles, and new `uniforms` do not. */
export function HdrEffect({ enabled = true, uniforms = {}, stage, readsNeighbors, glsl, node }: HdrEffectProps): null {
  const renderer = useThree((state) => state.gl);
  const invalidate = useThree((state) => state.invalidate);
  const [live] = useState(() => ({ enabled, uniforms, effects: new Set<Effect>() }));
  useLayoutEffect(() => {
    Object.assign(live, { enabled, uniforms });
    for (const effect of live.effects) effect.enabled = enabled;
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
      glsl,
      node,
      uniforms: Object.fromEntries(names.map((name) => [name, latest(name)])),
    };
    return boardOf(renderer).post((hdr) => {
      try {
        const effect = Object.assign(hdr.addEffect(options), { enabled: live.enabled });
        live.effects.add(effect);
        return () => void (live.effects.delete(effect), effect.dispose());
      } catch (error) {
        // Thrown from here, it would take the whole canvas down.
        console.error(error);
        return () => undefined;
      }
    });
  }, [renderer, stage, readsNeighbors, glsl, node, names.join()]);
  return null;
}
