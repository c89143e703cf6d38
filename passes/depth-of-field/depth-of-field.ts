import { clamp } from '../../src/color/matrix.js';
import type { Size } from '../../src/gpu/gpu.js';
import { Part } from '../../src/gpu/part.js';
import { Resources } from '../../src/gpu/resources.js';
import type { Surface } from '../../src/gpu/surface.js';
import type { Values } from '../../src/settings/schema.js';
import type { View } from '../frame.js';
import { quality, type Context, type Stage } from '../stage.js';
import cellsShader from './cells.frag';
import defocusShader from './defocus.glsl';
import fillShader from './fill.frag';
import { Focus } from './focus.js';
import gatherShader from './gather.frag';
import layerShader from './layer.glsl';
import lensShader from './lens.glsl';
import prefilterShader from './prefilter.frag';
import reachShader from './reach.frag';
import { depthOfField as group } from './settings.js';
import spritesShader from './sprites.frag';
import surveyShader from './survey.frag';

const settings = { ...quality, depthOfField: group };
type Settings = Values<typeof settings>;

/** The picture is reduced until the largest blur is this many texels in radius, which bounds the cost. */
const MAX_RADIUS = { low: 6, medium: 8, high: 12 };
/** About how many rows the sprites are drawn in, and how many rows of cells they come from. */
const SPRITE_ROWS = { low: 240, medium: 360, high: 540 };
const CELL_ROWS = 90;
/** In texels. It must be under CORNER_BASE in blend.glsl. */
const LARGEST_CELL = 40;
/** In texels. The gather draws a circle of this radius well enough, however small its source is. */
const LARGEST_SPECK = 2.5;

/** In pixels: the longest gap in a wire's depth that is bridged. */
const WIRE_STEPS = 18;

/** How the view is cut up. A block of pixels is a texel of the blur, and cells and tiles are squares of texels. */
class Grid {
  block = 1;
  spriteBlock = 1;
  cell = 1;
  tile = 1;
  left = 0;
  bottom = 0;
  width = 1;
  height = 1;

  fit({ depthOfField, quality }: Settings, view: View, isSample: boolean): void {
    const { whole } = view;
    this.tile = MAX_RADIUS[quality];
    // A sample of the refinement has only small gaps to fill.
    const finest = isSample || whole.height <= 300 ? 1 : 2;
    this.block = Math.max(Math.ceil((depthOfField.maxBlur * whole.height) / this.tile), finest);
    this.spriteBlock = Math.min(Math.max(Math.round(whole.height / SPRITE_ROWS[quality]), 1), this.block);
    this.cell = clamp(Math.round(Math.max(whole.height / CELL_ROWS, 4) / this.block - 0.2), 1, LARGEST_CELL);
    const period = this.block * this.spriteBlock * this.cell * this.tile;
    this.left = whole.x % period;
    this.bottom = whole.y % period;
    this.width = Math.ceil((this.left + view.width) / this.block);
    this.height = Math.ceil((this.bottom + view.height) / this.block);
  }
}

const placement: [number, number, number, number] = [0, 0, 0, 0];

class DepthOfField extends Resources {
  private readonly focus = this.own(new Focus(this.gpu));
  readonly state = this.focus.state;
  private readonly grid = new Grid();
  private readonly prefilter = this.kernel(prefilterShader);
  private readonly takeSurvey = this.kernel(surveyShader);
  private readonly sumCells = this.kernel(cellsShader);
  private readonly reach = this.kernel(reachShader);
  private readonly gather = this.kernel(gatherShader);
  private readonly fill = this.kernel(fillShader);
  private readonly scatter = this.kernel(spritesShader);
  private readonly lens = new Part(lensShader);
  private readonly layer = new Part(layerShader);
  private readonly defocus = new Part(defocusShader);
  /** Holds the prefiltered picture, then the finished blur. */
  private readonly blur = this.surface('dof.blur', 'half', true);
  private readonly gathered = this.surface('dof.gather', 'half', true);
  private readonly survey = this.surface('dof.survey', 'half');
  private readonly cells = this.surface('dof.cells', 'half');
  private readonly tiles = this.surface('dof.tiles', 'half');
  private readonly sprites = this.surface('dof.sprites', 'half', true);

  draw(values: Settings, context: Context): void {
    const { view, parts, frame } = context;
    const { maxBlur, blurAlpha, blades } = values.depthOfField;
    const { grid, lens, layer } = this;
    grid.fit(values, view, !!frame.isOnAperture);
    const rows = view.whole.height / grid.block;
    // Packed texels cannot be added up.
    const scatters = !this.blur.packed;
    // A coarse gather would smear a light that is only just out of focus. A fine one draws it better than a sprite.
    const coarse = grid.block > grid.spriteBlock && grid.block > 2;
    this.focus.update(lens, values.depthOfField, context, rows);
    lens
      .option('MIXED_EDGES', frame.antialiased && values.depthOfField.model !== 'tilt-shift')
      .option('SPRITES', scatters)
      .set('largestRadius', maxBlur * rows)
      .set('spriteStart', blades < 3 ? 1.5 : 1, coarse ? 0.2 : 0.5 * grid.cell)
      .set('spriteGrowth', blades < 3 ? 0.3 : 1, coarse ? 6 : 2.5 / grid.cell)
      .set('largestSpeck', coarse ? LARGEST_SPECK : 0)
      .set('blurBlock', grid.block)
      .set('blurPadding', grid.left, grid.bottom)
      .set('layerSize', grid.width, grid.height);
    const blursAlpha =
      !!context.plan.background || blurAlpha === 'on' || (blurAlpha === 'auto' && frame.background.transparent);
    parts.push(lens.option('BLUR_ALPHA', blursAlpha).option('HAS_CANVAS_PICTURE', !!frame.canvasPicture));

    this.drawBlur(context, blursAlpha);
    const sprites = scatters ? this.drawSprites(values.depthOfField, context, maxBlur * rows) : null;
    layer.set('toBlurMap', ...this.placeMap(grid, grid.block, context));
    if (sprites) layer.set('toSpriteMap', ...this.placeMap(sprites, grid.spriteBlock, context));
    parts.push(
      layer.texture('blurMap', this.blur).texture('spriteMap', sprites),
      this.defocus.set('wireSteps', WIRE_STEPS),
    );
  }

  /** The scale and the offset from the view's uv to a map's. `block` is the side of one of the map's texels, in pixels. */
  private placeMap(map: Size, block: number, { view }: Context): Readonly<typeof placement> {
    placement[0] = view.width / (block * map.width);
    placement[1] = view.height / (block * map.height);
    placement[2] = this.grid.left / (block * map.width);
    placement[3] = this.grid.bottom / (block * map.height);
    return placement;
  }

  private drawBlur({ parts, frame }: Context, blursAlpha: boolean): void {
    const { blur, gathered, survey, tiles } = this;
    const { width, height, cell, tile } = this.grid;
    const blursResidual = !!frame.canvasPicture;
    blur.resize(width * (1 + Number(blursAlpha) + Number(blursResidual)), height);
    gathered.resize(blur.width, height);
    survey.resize(Math.ceil(width / cell), Math.ceil(height / cell));
    tiles.resize(Math.ceil(width / tile), Math.ceil(height / tile));

    this.prefilter.after(parts).draw(blur);
    this.takeSurvey.option('BLUR_ALPHA', blursAlpha).texture('source', blur).set('cellTexels', cell);
    this.takeSurvey.set('layerSize', width, height).draw(survey);
    this.reach.texture('survey', survey).set('cellCount', survey.width, survey.height);
    this.reach.set('cellsInATile', tile / cell).draw(tiles);
    this.gather.texture('source', blur).texture('tiles', tiles).set('tileSize', tile);
    this.gather.option('BLUR_ALPHA', blursAlpha).option('HAS_CANVAS_PICTURE', blursResidual);
    this.gather.set('layerSize', width, height).draw(gathered);
    this.fill.texture('source', gathered).texture('tiles', tiles).set('tileSize', tile);
    this.fill.option('BLUR_ALPHA', blursAlpha).option('HAS_CANVAS_PICTURE', blursResidual);
    this.fill.set('layerSize', width, height).draw(blur);
  }

  private drawSprites(
    { blades, bladeRotationDegrees }: Settings['depthOfField'],
    { parts, frame }: Context,
    largestRadius: number,
  ): Surface {
    const { cells, survey, gathered, grid } = this;
    cells.resize(2 * survey.width, survey.height);
    this.sumCells.after(parts).texture('survey', survey).set('cellTexels', grid.cell).draw(cells);

    const scale = grid.block / grid.spriteBlock;
    const width = Math.ceil(grid.width * scale);
    const height = Math.ceil(grid.height * scale);
    // The gather's surface is free by now.
    const borrows = width === gathered.width && height === gathered.height;
    if (borrows && this.sprites.drawn) this.sprites.dispose();
    const surface = borrows ? gathered : this.sprites.resize(width, height);

    const halfAngle = blades < 3 ? 0 : Math.PI / Math.round(blades);
    const toSide = halfAngle ? Math.sqrt(halfAngle / Math.tan(halfAngle)) : 1;
    const margin = Math.ceil(largestRadius / grid.cell) + 1;
    this.scatter
      .set('cellMargin', margin)
      .set('spriteSoftness', Number(!!frame.isOnAperture))
      .texture('cells', cells)
      .set('cellCount', cells.width / 2, cells.height)
      .set('cellSide', grid.cell * scale)
      .set('radiusScale', scale)
      .set('inverseLargestRadius', 1 / Math.max(largestRadius, 1e-6))
      .set('bladeAngle', 2 * halfAngle)
      .set('bladeRotation', (bladeRotationDegrees * Math.PI) / 180)
      .set('bladeReach', toSide, toSide / Math.cos(halfAngle))
      .scatter(surface, (cells.width / 2 + 2 * margin) * (cells.height + 2 * margin));
    return surface;
  }
}

/** Takes exposed light and its depth, and gives it blurred by a lens. It also gives `blurAt` and `blurredLayer`. */
export const depthOfField: Stage<typeof settings> = {
  settings,
  needsDepth: ({ depthOfField }) => depthOfField.model !== 'tilt-shift' && 'depth of field',
  needsMarks: ['depth', 'exact'],
  isOn: ({ depthOfField }) => depthOfField.enabled,
  create: (gpu) => new DepthOfField(gpu),
};
