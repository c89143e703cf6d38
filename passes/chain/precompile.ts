// `compileAsync`, for every host: it runs the host's own frame, with each draw turned into a compile.
import type { Gpu } from '../../src/gpu/gpu.js';
import { blendSettings } from './blend-settings.js';
import { Chain } from './chain.js';
import { openSettings, type HdrOptions, type SettingsStore } from './settings.js';

/** The other settings that each chain has been told of. */
const looks = new WeakMap<Chain, SettingsStore[]>();

/** Compiles what `drawFrame` needs: for the present settings, and for those with `changes`, which are not applied. */
export async function precompile(chain: Chain, gpu: Gpu, drawFrame: () => void, changes?: HdrOptions): Promise<void> {
  const { store } = chain;
  const standIns = [store];
  const copy = (): SettingsStore => openSettings({ ...store.values });
  const earlier = looks.get(chain) ?? [];
  const look = changes && copy();
  if (look) {
    look.apply(changes);
    standIns.push(look);
    // A blend has on whatever is on at either end, which may need a program that neither end has.
    for (const other of [store, ...earlier]) {
      for (const amount of [0.25, 0.75]) {
        const blend = copy();
        blendSettings(blend.live, other.live, look.live, amount);
        standIns.push(blend);
      }
    }
    looks.set(chain, [...earlier, look]);
  }
  // three's own compileAsync leaves out shadows and backgrounds, so a second round draws the scenes off screen.
  for (const drawsScenes of [false, true]) {
    const compiling = [];
    for (const standIn of standIns) {
      const run = (): void => {
        Chain.precompile = { store, standIn };
        try {
          drawFrame();
        } finally {
          Chain.precompile = null;
        }
      };
      compiling.push(gpu.compileFrame(run, drawsScenes));
    }
    await Promise.all(compiling);
  }
  chain.endPrecompile();
}
