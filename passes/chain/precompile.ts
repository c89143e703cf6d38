// `compileAsync`, for every host: it runs the host's own frame, with each draw turned into a compile.
import type { CompileRound, Gpu } from '../../src/gpu/gpu.js';
import { blendSettings } from './blend-settings.js';
import type { Chain } from './chain.js';
import { openSettings, type HdrOptions, type SettingsStore } from './settings.js';

/** The other settings that each chain has been told of. */
const announced = new WeakMap<Chain, SettingsStore[]>();

/** The present settings, those with `changes`, and the blends that lead there. */
function settingsToCompile(chain: Chain, changes?: HdrOptions): SettingsStore[] {
  const { store } = chain;
  if (!changes) return [store];
  const copy = (): SettingsStore => openSettings({ ...store.values });
  const changed = copy();
  changed.apply(changes);
  const earlier = announced.get(chain) ?? [];
  announced.set(chain, [...earlier, changed]);
  // A blend has on whatever is on at either end, which may need a program that neither end has.
  const blends = [store, ...earlier].flatMap((other) =>
    [0.25, 0.75].map((amount) => {
      const blend = copy();
      blendSettings(blend.live, other.live, changed.live, amount);
      return blend;
    }),
  );
  return [store, changed, ...blends];
}

/** Compiles what `drawFrame` needs: for the present settings, and for those with `changes`, which are not applied. */
export async function precompile(chain: Chain, gpu: Gpu, drawFrame: () => void, changes?: HdrOptions): Promise<void> {
  const all = settingsToCompile(chain, changes);
  const run = (round: CompileRound, { values }: SettingsStore): Promise<unknown> =>
    gpu.compileFrame(() => chain.store.tryOut(values, drawFrame), round);
  // three's own compileAsync leaves out shadows and backgrounds, which the second round draws.
  for (const round of ['link', 'touch'] as const) await Promise.all(all.map((store) => run(round, store)));
  // The first frame then finds its targets made and its LUT baked.
  if (chain.releasePrecompiled()) await run('fill', chain.store);
}
