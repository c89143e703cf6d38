// The settings as code, and as a link.
import { applySettings, type HdrOptions, type HdrSettings } from 'three-hdr-pipeline';
import { isTree, type Tree } from '../src/settings/store.ts';
import { settingsFor, STAGE_NAMES, type Stages } from './hosts.ts';
import { showInfo } from './notice.ts';

/** What differs, less LUTs and objects, which text cannot carry. */
function difference(values: Tree, base: Tree): Tree {
  const entries = Object.entries(values).flatMap(([name, value]) => {
    if (
      /^(lut|nextLut|texture|dirt|focusTarget|stages)$/.test(name) ||
      JSON.stringify(value) === JSON.stringify(base[name])
    )
      return [];
    const change = isTree(value) ? difference(value, base[name] as Tree) : value;
    return isTree(change) && Object.keys(change).length === 0 ? [] : [[name, change]];
  });
  return Object.fromEntries(entries) as Tree;
}

const changesIn = (settings: HdrSettings): Tree => difference(settings, settingsFor('webgl'));

async function copy(text: string, what: string, { grade }: HdrSettings): Promise<void> {
  await navigator.clipboard.writeText(text);
  showInfo(`Copied ${what}.${grade.lut || grade.nextLut ? ' It leaves out the LUT: save a preset to keep that.' : ''}`);
}

export function copyCode(settings: HdrSettings): Promise<void> {
  const literal = JSON.stringify({ stages: [], ...changesIn(settings) }, null, 2)
    .replace('"stages": []', `stages: [${STAGE_NAMES.join(', ')}]`)
    .replace(/"(\w+)":/g, '$1:')
    .replaceAll('"', "'");
  return copy(`const settings = ${literal};\n`, 'the settings as code', settings);
}

export function copyLink(settings: HdrSettings, view: Record<string, string>): Promise<void> {
  const link = new URL(location.href);
  link.hash = `${new URLSearchParams({ ...view, settings: JSON.stringify(changesIn(settings)) })}`;
  return copy(link.href, 'a link', settings);
}

export function applyLink(settings: HdrSettings<Stages>, json: string): void {
  try {
    const linked = settingsFor('webgl', JSON.parse(json) as HdrOptions);
    applySettings(settings, {
      ...linked,
      depthOfField: { ...linked.depthOfField, focusTarget: undefined },
      lensFlare: { ...linked.lensFlare, dirt: undefined },
      ui: { ...linked.ui, texture: undefined },
      grade: { ...linked.grade, lut: null, nextLut: null },
    });
  } catch (cause) {
    throw new Error(`The link's settings were not used: ${(cause as Error).message}`, { cause });
  }
}
