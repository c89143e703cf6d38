// Builds lil-gui controls from a schema, and keeps them in step with its store.
import type { Controller, GUI } from 'lil-gui';
import { clamp } from '../color/matrix.js';
import { Field, type Condition, type Range, type Schema } from '../settings/schema.js';
import type { Store, Tree } from '../settings/store.js';

/** Adds the controls for a setting that holds an object. `name` is its label. */
export type ObjectControls = (gui: GUI, values: Tree, key: string, name: string) => Controller[];

/** `sdrPeakNits` is "SDR peak". The unit comes from the range. */
function label(key: string, unit?: string): string {
  const words = key
    .replace(/(Nits|Kelvin|Degrees|Stops)$/, '')
    .replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`)
    .replace(/\b(sdr|hdr|lut|cdl|ui)\b/g, (short) => short.toUpperCase());
  return words[0].toUpperCase() + words.slice(1) + (unit ? ` (${unit})` : '');
}

/** The slider spans the useful range. A value from code may lie beyond it, and is shown as it is. */
function addSlider(gui: GUI, values: object, key: string, { min, max, slider = [min, max] }: Range): Controller {
  const [low, high] = slider;
  const target = {
    get [key](): number {
      return (values as Record<string, number>)[key];
    },
    set [key](value: number) {
      if (!Number.isNaN(value)) (values as Record<string, number>)[key] = clamp(value, min, max);
    },
  };
  return gui.add(target, key, low, high, 10 ** Math.floor(Math.log10((high - low) / 100)));
}

export class Panel {
  private readonly rows: { controller: Controller; conditions: Condition[] }[] = [];
  private readonly folders: GUI[] = [];

  constructor(
    private readonly store: Store<Schema>,
    private readonly addObject: ObjectControls,
  ) {}

  add(gui: GUI, schema: Schema, values: Tree): void {
    for (const [key, entry] of Object.entries(schema)) {
      if (!(entry instanceof Field)) this.add(this.folder(gui, label(key)), entry, values[key] as Tree);
      else
        for (const controller of this.addField(gui, entry, values, key))
          this.rows.push({ controller, conditions: entry.shownWhen });
    }
  }

  refresh(): void {
    for (const { controller, conditions } of this.rows) {
      controller.show(conditions.every((condition) => this.holds(condition)));
      controller.updateDisplay();
    }
    for (const folder of this.folders)
      folder.show(folder.controllersRecursive().some((controller) => !controller._hidden));
  }

  private holds(condition: Condition): boolean {
    return Object.entries(condition).some(([path, allowed]) => {
      const value = path.split('.').reduce<unknown>((tree, key) => (tree as Tree)[key], this.store.values);
      return allowed.includes(value) || (allowed.includes('*') && value !== null);
    });
  }

  private folder(gui: GUI, title: string): GUI {
    const folder = gui.addFolder(title).close();
    this.folders.push(folder);
    return folder;
  }

  private addField(gui: GUI, { control }: Field<unknown>, values: Tree, key: string): Controller[] {
    const name = label(key, 'range' in control ? control.range.unit : undefined);
    switch (control.kind) {
      case 'number':
        return [addSlider(gui, values, key, control.range).name(name)];
      case 'flag':
        return [gui.add(values as Record<string, boolean>, key).name(name)];
      case 'choice':
        return [gui.add(values as Record<string, string>, key, [...control.choices]).name(name)];
      case 'vector': {
        const folder = this.folder(gui, name);
        return control.parts.map((part, i) =>
          addSlider(folder, values[key] as number[], `${i}`, control.range).name(part),
        );
      }
      case 'object':
        return this.addObject(gui, values, key, name);
      case 'fixed':
        return [];
    }
  }
}
