// A bilateral grid: Jiawen Chen, Sylvain Paris and Frédo Durand, "Real-time Edge-Aware Image Processing with the
// Bilateral Grid", as Jasmin Patry uses it in "Real-Time Samurai Cinema".
import { Part } from '../../src/gpu/part.js';
import { Resources } from '../../src/gpu/resources.js';
import { number, type Values } from '../../src/settings/schema.js';
import type { Context, Stage } from '../stage.js';
import exposeShader from './expose.glsl';
import gainShader from './gain.glsl';
import gridShader from './grid.frag';
import levelsShader from './levels.frag';

const settings = {
  exposure: {
    /** Raise it to lighten large dark regions and darken large bright ones, such as a room and its window. The detail within each keeps its contrast. */
    local: number(0, 0, 1),
  },
};

/** A region is about a seventh of the picture's height. */
const CELL_ROWS = 7;
const SAMPLES_IN_A_CELL = 7;
/** Two stops each, from 11 stops under paper white to 9 above. */
const PAGES = 10;
/** Of the way to mid-grey, at a setting of 1. All of it would leave the picture flat. */
const MOST_FLATTENING = 0.85;

class LocalExposure extends Resources {
  private readonly measure = this.kernel(levelsShader);
  private readonly splat = this.kernel(gridShader);
  private readonly levels = this.surface('localExposure.levels', 'half');
  private readonly grid = this.surface('localExposure.grid', 'glow', true);
  private readonly gain = new Part(gainShader);
  private readonly expose = new Part(exposeShader);

  draw({ exposure }: Values<typeof settings>, { view, parts }: Context): void {
    const { levels, grid } = this;
    const columns = Math.min(Math.ceil((CELL_ROWS * view.width) / view.height), 4 * CELL_ROWS);
    levels.resize(SAMPLES_IN_A_CELL * columns, SAMPLES_IN_A_CELL * CELL_ROWS);
    this.measure.after(parts).draw(levels);
    this.splat.texture('levels', levels).set('samplesInACell', SAMPLES_IN_A_CELL);
    this.splat.set('flattening', MOST_FLATTENING * exposure.local);
    this.splat.set('pageSize', columns, CELL_ROWS).draw(grid.resize(columns, CELL_ROWS * PAGES));
    this.gain.texture('levelGrid', grid).set('pageSize', columns, CELL_ROWS).set('pageCount', PAGES);
    parts.push(this.gain.set('rowHeight', 1 / grid.height), this.expose);
  }
}

/** Takes exposed light, and gives it with large bright and dark regions drawn towards mid-grey. */
export const localExposure: Stage<typeof settings> = {
  settings,
  isOn: ({ exposure }) => exposure.local > 0,
  create: (gpu) => new LocalExposure(gpu),
};
