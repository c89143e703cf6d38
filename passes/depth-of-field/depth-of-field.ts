import type { Camera } from 'three';
import { Feedback } from '../../src/gpu/feedback.js';
import type { Kernel } from '../../src/gpu/kernel.js';
import { Resources } from '../../src/gpu/resources.js';
import type { Frame } from '../frame.js';
import { bindScene } from '../scene/scene.js';
import type { HdrSettings } from '../settings.js';
import { bindDepthTerms } from './depth-terms.js';
import fillSource from './fill.frag';
import focusSource from './focus.frag';
import gatherSource from './gather.frag';
import prefilterSource from './prefilter.frag';
import reachSource from './reach.frag';

/** The picture is reduced until the largest blur is this many texels in radius, which bounds the cost. */
const MAX_RADIUS = { low: 6, medium: 8, high: 12 };

export class DepthOfField extends Resources {
  /** The chain binds the light that this reads. */
  readonly prefilter = this.kernel(prefilterSource);
  readonly focusState = this.own(new Feedback(this.gpu, 'focus', 1));
  private readonly focus = this.kernel(focusSource);
  private readonly reach = this.kernel(reachSource);
  private readonly gather = this.kernel(gatherSource);
  private readonly fill = this.kernel(fillSource);
  /** Holds the prefiltered picture, then the finished blur. */
  private readonly blur = this.surface('dof.blur', 'half', true);
  private readonly gathered = this.surface('dof.gather', 'half');
  private readonly tiles = this.surface('dof.tiles', 'half');
  private readonly spreadTiles = this.surface('dof.spreadTiles', 'half');
  private block = 1;
  private layers = 1;

  update(frame: Frame, settings: HdrSettings, deltaSeconds: number): void {
    const { depthOfField: lens, quality } = settings;
    const { blur, gathered, tiles, spreadTiles } = this;
    if (lens.autofocus) {
      this.bindDistance(bindScene(this.focus, frame), frame).set(
        'focusPoint',
        lens.focusPoint[0],
        1 - lens.focusPoint[1],
      );
      this.focusState.advance(this.focus.set('approach', 1 - Math.exp(-deltaSeconds * lens.focusSpeed)));
    } else {
      this.focusState.reset();
    }

    const leastBlock = frame.height <= 300 ? 1 : 2;
    this.block = Math.max(Math.ceil((lens.maxBlur * frame.height) / MAX_RADIUS[quality]), leastBlock);
    this.layers =
      lens.blurAlpha === 'on' || (lens.blurAlpha === 'auto' && this.gpu.transparent && !frame.hasBackground) ? 2 : 1;
    const width = Math.ceil(frame.width / this.block);
    const height = Math.ceil(frame.height / this.block);
    const tileSize = MAX_RADIUS[quality];
    blur.resize(this.layers * width, height);
    gathered.resize(blur.width, height);
    tiles.resize(Math.ceil(width / tileSize), Math.ceil(height / tileSize));
    spreadTiles.resize(tiles.width, tiles.height);

    this.bindLens(this.prefilter, frame, settings).set('block', this.block).draw(blur);
    this.reach
      .texture('source', blur)
      .set('sourceSize', width, height)
      .set('square', tileSize, 0, tileSize)
      .draw(tiles);
    this.reach
      .texture('source', tiles)
      .set('sourceSize', tiles.width, tiles.height)
      .set('square', 1, -1, 3)
      .draw(spreadTiles);
    this.gather
      .texture('source', blur)
      .texture('tiles', spreadTiles)
      .set('tileSize', tileSize)
      .set('layerSize', width, height)
      .draw(gathered);
    this.fill.texture('source', gathered).set('layerSize', width, height).draw(blur);
  }

  /** Sets the inputs of defocus.glsl. */
  bind(kernel: Kernel, frame: Frame, settings: HdrSettings): void {
    this.bindLens(kernel, frame, settings)
      .option('BLUR_ALPHA', this.layers === 2)
      .texture('blurMap', this.blur);
    kernel.set('blurScale', frame.width / this.block, frame.height / this.block);
  }

  private bindDistance(kernel: Kernel, frame: Frame): Kernel {
    bindDepthTerms(kernel, frame.camera as Camera, this.gpu);
    return kernel.texture('sceneDepth', frame.depth);
  }

  private bindLens(kernel: Kernel, frame: Frame, { depthOfField: lens }: HdrSettings): Kernel {
    const growth = 1 / Math.max(lens.focusRange, 1e-6);
    return this.bindDistance(kernel, frame)
      .option('AUTOFOCUS', lens.autofocus)
      .texture('focusState', this.focusState.current)
      .set('lens', lens.focusDistance, lens.focusRange / 2, growth, (lens.maxBlur * frame.height) / this.block)
      .set('layerSize', this.blur.width / this.layers, this.blur.height);
  }
}
