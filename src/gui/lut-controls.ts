import type { Controller, GUI } from 'lil-gui';
import type { LutSpace } from '../color/lut-space.js';
import type { Lut } from '../lut/lut.js';
import { parseLut } from '../lut/parse.js';
import { SPACE_NAMES } from '../lut/space-names.js';
import { addFileControls, onlyWhile } from './file-controls.js';

/** Load, name, space and remove. The title is shown as the value of a field, so it stays text. */
export function addLutControls(gui: GUI, values: Record<string, Lut | null>, key: string, name: string): Controller[] {
  const state = {
    /** Until it is answered, the LUT keeps the default. */
    get answer(): string {
      return '';
    },
    set answer(space: string) {
      if (space) this.space = space as LutSpace;
    },
    remove: () => void (values[key] = null),
    get title(): string {
      return values[key]?.title ?? '';
    },
    get space(): LutSpace {
      return values[key]?.space ?? 'pq';
    },
    set space(space: LutSpace) {
      values[key] = values[key]?.withSpace(space) ?? null;
    },
  };
  const loaded = (): boolean => values[key] !== null;
  const read = async (file: File): Promise<void> => void (values[key] = parseLut(await file.arrayBuffer(), file.name));
  return [
    ...addFileControls(gui, name.replace('Next', 'next'), '.cube,.3dl,.vlt,.spi3d,.png', read),
    onlyWhile(loaded, gui.add(state, 'title').name(name).disable()),
    onlyWhile(
      () => values[key]?.spaceIsKnown === false,
      gui.add(state, 'answer', { 'Choose…': '', ...SPACE_NAMES }).name('What was it made for?'),
    ),
    onlyWhile(loaded, gui.add(state, 'space', Object.values(SPACE_NAMES)).name(`${name} space`)),
    onlyWhile(loaded, gui.add(state, 'remove').name(`Remove ${name.replace('Next', 'next')}`)),
  ];
}
