import { SRGBColorSpace, type Texture } from 'three';
import type { Size } from '../../src/gpu/gpu.js';
import { inputsOf, type Including, type Linkable } from '../../src/gpu/part.js';
import { Resources } from '../../src/gpu/resources.js';
import type { Values } from '../../src/settings/schema.js';
import { pyramids, whiteGlowOf, widestGainOf, type Pyramid } from '../pyramid.js';
import type { Context, OptInStage } from '../stage.js';
import discsShader from './discs.frag';
import flareShader from './flare.frag';
import type lightsShader from './lights.glsl';
import narrowShader from './narrow.frag';
import { lensFlare as group } from './settings.js';
import streakShader from './streak.frag';

const settings = { lensFlare: group };

/** What each setting's 1 stands for, in units of the glow's own strength. */
const STRONG = { ghosts: 0.16, streak: 0.4, dirt: 6 };
/** The gap between a ghost's three rings of taps, as a share of the picture's height. */
const RING_GAP = 0.0165;
/** The streak's columns, in a width as great as the picture's height. */
const STREAK_COLUMNS = 24;

const NO_BLOOM = 'lensFlare is off, as it comes from the bloom. Set bloom.enabled.';
const IN_A_TILE = "lensFlare is off while the camera draws a tile, as it needs the whole picture's lights.";

const lit: Size = { width: 0, height: 0 };

const pyramidOf = (part?: Linkable): Pyramid | undefined => part && pyramids.get(part);

/** Of an image, a canvas, a video or plain data. It is 1 by 1 until it has loaded. */
function sizeOf({ image }: Texture, side: 'Width' | 'Height'): number {
  const sizes = (image ?? {}) as Record<string, number | undefined>;
  return sizes[`video${side}`] || sizes[side === 'Width' ? 'width' : 'height'] || 1;
}

/** Has a kernel read one level of the pyramid. Returns the view's size in its texels, which the next call overwrites. */
function readLevel(
  kernel: Including<typeof lightsShader>,
  { levels, block }: Pyramid,
  index: number,
  view: Size,
): Size {
  const level = levels[index];
  lit.width = view.width / (block << index);
  lit.height = view.height / (block << index);
  inputsOf(kernel)
    .texture('lightLevel', level)
    .set('lightLevelSize', level.width, level.height)
    .set('litSize', lit.width, lit.height);
  return lit;
}

class LensFlare extends Resources {
  private readonly drawDiscs = this.kernel(discsShader);
  private readonly narrow = this.kernel(narrowShader);
  private readonly drawStreaks = this.kernel(streakShader);
  private readonly flare = this.kernel(flareShader);
  private readonly discs = this.surface('flare.discs', 'glow', true);
  private readonly narrowed = this.surface('flare.narrowed', 'glow');
  private readonly streaks = this.surface('flare.streaks', 'glow', true);
  /** Half floats hold the bloom's map exactly, and a faint flare beside it. */
  private readonly flared = this.surface('flare.map', 'half', true);

  draw({ lensFlare: { ghosts, streak, dirt, dirtStrength } }: Values<typeof settings>, context: Context): void {
    const { flare, flared } = this;
    const { view, parts, warn } = context;
    const pyramid = pyramidOf(parts.find(pyramidOf));
    if (!pyramid || view.whole.width > view.width || view.whole.height > view.height)
      return (warn(pyramid ? IN_A_TILE : NO_BLOOM), this.release());

    const map = pyramid.sums[1];
    const width = view.width / (2 * pyramid.block);
    const height = view.height / (2 * pyramid.block);
    if (ghosts) this.addGhosts(ghosts, pyramid, view);
    if (streak) this.addStreak(streak, pyramid, view);
    if (dirt) {
      this.addDirt(dirt, dirtStrength, width, height);
      this.lightDirt(pyramid);
    }
    flare
      .option('GHOSTS', ghosts > 0)
      .option('STREAK', streak > 0)
      .option('DIRT', !!dirt);
    flare.texture('plainGlow', map).set('viewMiddle', width / 2, height / 2);
    flare.draw(flared.resize(map.width, map.height));
    inputsOf(pyramid.glow).texture('glowMap', flared);
  }

  private addGhosts(strength: number, pyramid: Pyramid, view: Size): void {
    const { drawDiscs, discs } = this;
    // It has 50 to 100 rows.
    const index = Math.max(pyramid.levelCount - 2, 0);
    const { width, height } = readLevel(drawDiscs, pyramid, index, view);
    // It holds the disc of a light at the edge, and then nothing.
    const margin = Math.ceil(3 * RING_GAP * height) + 1;
    const columns = Math.ceil(width) + 2 * margin;
    const rows = Math.ceil(height) + 2 * margin;
    const scale = 2 ** (1 - index);
    drawDiscs
      .set('ringGap', RING_GAP * height)
      .set('discMargin', margin)
      .draw(discs.resize(columns, rows));
    this.flare
      .texture('ghostDiscs', discs)
      .set('toDiscs', scale / columns, scale / rows, (width / 2 + margin) / columns, (height / 2 + margin) / rows)
      .set('ghostGain', STRONG.ghosts * strength * pyramid.drawnWith.intensity);
  }

  private addStreak(strength: number, pyramid: Pyramid, view: Size): void {
    const { narrow, narrowed, streaks } = this;
    const index = Math.min(pyramid.levelCount - 1, 1);
    const { width, height } = readLevel(narrow, pyramid, index, view);
    const by = Math.max(height / STREAK_COLUMNS, 1);
    const columns = Math.ceil(width / by);
    const rows = Math.ceil(height);
    const scale = 2 ** (1 - index);
    narrow.set('narrowBy', by).draw(narrowed.resize(columns, rows));
    this.drawStreaks.texture('streakLights', narrowed).draw(streaks.resize(columns, rows));
    this.flare
      .texture('streaks', streaks)
      .set('streakSize', columns, rows)
      .set('streakScale', scale / by, scale)
      .set('streakGain', STRONG.streak * strength * pyramid.drawnWith.intensity);
  }

  private addDirt(dirt: Texture, strength: number, width: number, height: number): void {
    const columns = sizeOf(dirt, 'Width');
    const rows = sizeOf(dirt, 'Height');
    const density = Math.min(columns / width, rows / height);
    this.flare
      .option('DIRT_IS_TARGET', dirt.isRenderTargetTexture)
      .option('DIRT_IS_ENCODED', dirt.colorSpace === SRGBColorSpace && !this.gpu.decodesSrgb(dirt))
      .texture('dirt', dirt)
      .set('dirtScale', density / columns, density / rows)
      .set('dirtLevel', Math.max(Math.log2(density), 0))
      .set('dirtGain', STRONG.dirt * strength);
  }

  private lightDirt(pyramid: Pyramid): void {
    const { sums, levelCount } = pyramid;
    const widest = sums[levelCount];
    this.flare
      .texture('widestGlow', widest)
      .set('widestSize', widest.width, widest.height)
      .set('widestScale', 2 ** (1 - levelCount))
      .set('widestGain', widestGainOf(pyramid))
      .set('whiteGlow', whiteGlowOf(pyramid));
  }
}

/** Takes the bloom's pyramid, and adds ghosts, a streak and dirt to its glow. The last draw reads no more than before. */
export const lensFlare: OptInStage<typeof settings> = {
  name: 'lensFlare',
  joinsAt: 'glowing',
  settings,
  needsFierceLight: true,
  isIdle: () => true,
  isOn: ({ lensFlare: { enabled, ghosts, streak, dirt } }) => enabled && !!(ghosts || streak || dirt),
  create: (gpu) => new LensFlare(gpu),
};
