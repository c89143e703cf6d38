import { clamp } from '../../src/color/matrix.js';
import type { Kernel } from '../../src/gpu/kernel.js';
import { Resources } from '../../src/gpu/resources.js';
import type { Frame } from '../frame.js';
import type { HdrSettings } from '../settings.js';
import brightSource from './bright.frag';
import downSource from './down.frag';
import upSource from './up.frag';

/** The most rows in the bright pass. */
const ROWS = { low: 200, medium: 400, high: 800 };
const MAX_LEVELS = 6;

/** The glow is a sum of Gaussians. Their standard deviations, as shares of the picture's height. */
const SIGMAS = [0.005, 0.01, 0.02, 0.04, 0.08];

export class Bloom extends Resources {
  /** The chain binds the light that this reads. */
  readonly bright = this.kernel(brightSource);
  private readonly down = this.kernel(downSource);
  private readonly up = this.kernel(upSource);
  private readonly levels = Array.from({ length: MAX_LEVELS + 1 }, (_, i) =>
    this.surface(`bloom.level${i}`, 'glow', true),
  );
  private readonly sums = Array.from({ length: MAX_LEVELS }, (_, i) => this.surface(`bloom.sum${i}`, 'glow', true));
  private readonly weights = new Float64Array(MAX_LEVELS + 2);
  private block = 1;

  update(frame: Frame, { bloom, quality }: HdrSettings): void {
    const { levels, sums, weights } = this;
    const block = (this.block = Math.ceil(frame.height / ROWS[quality]));
    const last = this.weigh(frame.height / block, bloom.radius);

    levels[0].resize(Math.ceil(frame.width / block), Math.ceil(frame.height / block));
    this.bright
      .set('block', block)
      .set('brightTerms', bloom.threshold, bloom.offset, bloom.whitePoint ** -2)
      .draw(levels[0]);
    for (let i = 1; i <= last; i++) {
      const { width, height } = levels[i - 1];
      this.down
        .texture('finer', levels[i - 1])
        .set('finerSize', width, height)
        .draw(levels[i].resize(Math.ceil(width / 2), Math.ceil(height / 2)));
    }
    for (let i = last - 1; i >= 1; i--) {
      const coarser = i === last - 1 ? levels[last] : sums[i + 1];
      this.up.texture('level', levels[i]).texture('coarser', coarser).set('coarserSize', coarser.width, coarser.height);
      this.up
        .set('weights', weights[i], i === last - 1 ? weights[last] : 1)
        .draw(sums[i].resize(levels[i].width, levels[i].height));
    }
  }

  /** Sets the inputs of glow.glsl. */
  bind(kernel: Kernel, frame: Frame, { bloom }: HdrSettings): void {
    const map = this.sums[1];
    const texelSize = 2 * this.block;
    kernel
      .texture('glowMap', map)
      .set(
        'glowTerms',
        frame.width / (texelSize * map.width),
        frame.height / (texelSize * map.height),
        bloom.intensity,
      );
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
