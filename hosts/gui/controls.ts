import type { GUI } from 'lil-gui';
import type { Texture } from 'three';
import { addImageControls } from '../../src/gui/image-controls.js';
import { addLutControls } from '../../src/gui/lut-controls.js';
import { Panel } from '../../src/gui/panel.js';
import type { Lut } from '../../src/lut/lut.js';
import type { Schema } from '../../src/settings/schema.js';
import { Store } from '../../src/settings/store.js';
import { chains } from '../../passes/chain/members.js';
import type { HdrSettings } from '../../passes/chain/settings.js';
import { unproxied } from '../../src/settings/unproxied.js';

/** Adds a folder with a control for every setting that applies. It follows changes made from code, until it is destroyed. */
export function addHdrControls(gui: GUI, hdr: { readonly settings: HdrSettings }): GUI {
  const store = Store.behind(hdr?.settings);
  if (!store) throw new TypeError('addHdrControls takes a lil-gui, then a pass, an HdrPipeline or an hdr() node.');
  const groups =
    chains.get(unproxied(hdr))?.ownStages.flatMap(({ settings }) => Object.keys(settings)) ?? Object.keys(store.schema);
  const schema: Schema = Object.fromEntries(Object.entries(store.schema).filter(([name]) => groups.includes(name)));

  const folder = gui.addFolder('HDR');
  const panel = new Panel(store, (parent, values, key, name) => {
    if (key === 'dirt') return addImageControls(parent, values as Record<string, Texture | null>, key);
    return /lut$/i.test(key) ? addLutControls(parent, values as Record<string, Lut | null>, key, name) : [];
  });
  panel.add(folder, schema, store.live);

  const refresh = (): void => panel.refresh();
  refresh();
  store.listeners.add(refresh);
  const destroy = folder.destroy.bind(folder);
  folder.destroy = () => {
    store.listeners.delete(refresh);
    destroy();
  };
  return folder;
}
