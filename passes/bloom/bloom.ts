import { clamp } from '../../src/color/matrix.js';
import { Part } from '../../src/gpu/part.js';
import { Resources } from '../../src/gpu/resources.js';
import type { Surface } from '../../src/gpu/surface.js';
import type { Values } from '../../src/settings/schema.js';
import { pyramids, strengthOf, type Pyramid } from '../pyramid.js';
import { quality, type Context, type Stage } from '../stage.js';
import brightShader from './bright.frag';
import downShader from './down.frag';
import glowShader from './glow.glsl';
import { bloom as group } from './settings.js';
import upShader from './up.frag';

const settings = { ...quality, bloom: group };

/** The most rows in the bright pass. */
const ROWS = { low: 200, medium: 400, high: 800 };
const MAX_LEVELS = 6;

/** The glow is a sum of Gaussians. Their standard deviations, as fractions of the picture's height. */
const SIGMAS = [0.005, 0.01, 0.02, 0.04, 0.08];

class Bloom extends Resources implements Pyramid {
  levelCount!: number;
  block!: number;
  drawnWith!: Pyramid['drawnWith'];
  private readonly bright = this.kernel(brightShader);
  private readonly down = this.kernel(downShader);
  private readonly up = this.kernel(upShader);
  readonly glow = new Part(glowShader);
  /** Only `half` has an alpha, for fierce light. One of the two is in use. */
  private readonly plainLevels = this.surfaces('level', 'glow');
  private readonly fierceLevels = this.surfaces('level', 'half');
  levels = this.plainLevels;
  readonly sums = this.surfaces('sum', 'glow');
  readonly weights = new Float64Array(MAX_LEVELS + 2);

  draw({ bloom, quality }: Values<typeof settings>, { view, parts, plan }: Context): void {
    const { whole } = view;
    const block = Math.ceil(whole.height / ROWS[quality]);
    const last = this.weigh(whole.height / block, bloom.radius);
    const left = whole.x % (block << last);
    const bottom = whole.y % (block << last);

    const levels = plan.needsFierceLight ? this.fierceLevels : this.plainLevels;
    if (levels !== this.levels) this.release();
    this.levels = levels;
    this.levelCount = last - 1;
    this.block = block;
    this.drawnWith = bloom;

    const strongest = strengthOf(bloom);
    this.bright
      .after(parts)
      .option('KEEPS_FIERCE_LIGHT', plan.needsFierceLight)
      .set('block', block)
      .set('padding', left, bottom)
      .set('markedWeight', bloom.intensity / strongest)
      .set('unmarkedWeight', bloom.markedOnly ? 0 : bloom.intensity / strongest)
      .set('scatterWeight', bloom.scatter / strongest)
      .set('threshold', bloom.threshold)
      .set('mostGlow', bloom.offset)
      .set('inverseWhiteSquared', bloom.whitePoint ** -2)
      .draw(levels[0].resize(Math.ceil((left + view.width) / block), Math.ceil((bottom + view.height) / block)));
    this.blur(last, strongest);

    const map = this.sums[1];
    const width = 2 * block * map.width;
    const height = 2 * block * map.height;
    this.glow
      .texture('glowMap', map)
      .set('glowScale', view.width / width, view.height / height)
      .set('glowOffset', left / width, bottom / height)
      .set('unscattered', 1 - bloom.scatter);
    parts.push(this.glow);
    pyramids.set(this.glow, this);
  }

  private surfaces(label: string, format: Surface['format']): Surface[] {
    return Array.from({ length: MAX_LEVELS }, (_, i) => this.surface(`bloom.${label}${i}`, format, true));
  }

  private blur(last: number, intensity: number): void {
    const { levels, sums, weights } = this;
    for (let i = 1; i < last - 1; i++) {
      const { width, height } = levels[i - 1];
      this.down
        .texture('finer', levels[i - 1])
        .set('finerSize', width, height)
        .draw(levels[i].resize(Math.ceil(width / 2), Math.ceil(height / 2)));
    }
    for (let i = last - 1; i >= 1; i--) {
      const coarsest = i === last - 1;
      const gain = i === 1 ? intensity : 1;
      const finer = levels[i - 1];
      const level = coarsest ? finer : levels[i];
      const coarser = coarsest ? finer : sums[i + 1];
      this.up
        .option('COARSEST', coarsest)
        .texture('level', level)
        .set('levelSize', level.width, level.height)
        .set('levelWeight', gain * weights[i])
        .texture('coarser', coarser)
        .set('coarserSize', coarser.width, coarser.height)
        .set('coarserWeight', gain * (coarsest ? weights[last] : 1))
        .draw(sums[i].resize(Math.ceil(finer.width / 2), Math.ceil(finer.height / 2)));
    }
  }

  /**
   * Level i blurs by about 2^i texels of the bright pass. Sharing each Gaussian between the two levels nearest
   * to it keeps the glow's size at any resolution. Returns the last level needed.
   */
  private weigh(rows: number, radius: number): number {
    const last = clamp(Math.ceil(Math.log2(SIGMAS[SIGMAS.length - 1] * rows)), 2, MAX_LEVELS);
    const ratio = 2 ** (3 * radius - 1.75);
    let total = 0;
    this.weights.fill(0);
    for (let i = 0; i < SIGMAS.length; i++) {
      const level = clamp(Math.log2(SIGMAS[i] * rows), 1, last);
      const below = Math.floor(level);
      this.weights[below] += ratio ** i * (below + 1 - level);
      this.weights[below + 1] += ratio ** i * (level - below);
      total += ratio ** i;
    }
    for (let i = 1; i <= last; i++) this.weights[i] /= total;
    return last;
  }
}

/** Takes exposed light, sharp and blurred, and gives it with a glow around what is bright. */
export const bloom: Stage<typeof settings> = {
  settings,
  needsMarks: ['glow', 'exact'],
  isOn: ({ bloom }) => bloom.enabled,
  create: (gpu) => new Bloom(gpu),
};
