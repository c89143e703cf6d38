import { FloatType, RGFormat, UnsignedShortType, type Camera, type Scene, type Texture } from 'three';
import type { Size } from '../../src/gpu/gpu.js';
import { Part } from '../../src/gpu/part.js';
import { Resources } from '../../src/gpu/resources.js';
import type { Surface } from '../../src/gpu/surface.js';
import { fadingFlag, number, type Values } from '../../src/settings/schema.js';
import { setFog } from '../fog.js';
import { quality, type Context, type OptInStage } from '../stage.js';
import { setViewSpace } from '../view-space.js';
import blurShader from './blur.frag';
import cellsShader from './cells.glsl';
import darkenShader from './darken.frag';
import debandShader from './deband.frag';
import searchShader from './search.frag';
import { SeeThroughObjects } from './see-through.js';
import surfacesShader from './surfaces.frag';
import unshadedShader from './unshaded.glsl';

const settings = {
  ...quality,
  ambientOcclusion: {
    /** Shades corners, and the places where things touch. */
    enabled: fadingFlag(true, 'intensity'),
    /** At 1, a surface loses the share of the sky that is hidden from it. Raise it for deeper shade. */
    intensity: number(1, 0, 4),
    /** How far it looks for what hides the sky. With 0, that is a fifth of the picture's height, at any distance. */
    radius: number(0, 0, 1e9, { unit: 'world units', slider: [0, 10] }),
  },
};

/** The most rows of cells, and in how many directions each takes how many taps. */
const EFFORT = {
  low: { rows: 270, directions: 2, taps: 6 },
  medium: { rows: 400, directions: 2, taps: 10 },
  high: { rows: 600, directions: 4, taps: 10 },
};
/** The radius that is taken from the view, as a fraction of the picture's height. */
const VIEW_RADIUS = 0.2;

const NO_FLOAT_TARGETS = 'ambientOcclusion is off, as this GPU cannot draw to float targets.';
const UNKNOWN_FOG =
  'ambientOcclusion cannot read a fogNode, and shades its fog too. Use scene.fog, or a flat background.';

/** Twice the rounding of a stored depth. A reversed float's is too small to count. */
const depthStepOf = ({ type }: Texture, { reversedDepth }: Camera): number =>
  type === UnsignedShortType ? 2 ** -16 : type === FloatType && reversedDepth ? 0 : 2 ** -23;

class AmbientOcclusion extends Resources {
  private readonly grid = new Part(cellsShader);
  private readonly findSurfaces = this.kernel(surfacesShader);
  private readonly search = this.kernel(searchShader);
  private readonly blur = this.kernel(blurShader);
  private readonly deband = this.kernel(debandShader);
  private readonly darken = this.kernel(darkenShader);
  private readonly unshaded = new Part(unshadedShader);
  private readonly cells = [this.cellSurface(), this.cellSurface()];
  private readonly shaded = this.surface('occlusion.shaded', 'half', true);
  private readonly panes = this.own(new SeeThroughObjects(this.gpu, true));
  private readonly veils = this.own(new SeeThroughObjects(this.gpu, false));

  draw({ ambientOcclusion, quality }: Values<typeof settings>, { frame, view, parts, handOn, warn }: Context): void {
    const { grid, findSurfaces, search, blur, darken, shaded } = this;
    const [first, second] = this.cells;
    const { rows, directions, taps } = EFFORT[quality];
    const camera = view.camera as Camera;
    const depth = frame.depth as Texture;
    const scene = frame.scene as Scene | null;
    const fog = scene?.fog;
    if (shaded.packed) return warn(NO_FLOAT_TARGETS);
    if (scene?.fogNode && !frame.background.flat) warn(UNKNOWN_FOG);

    const depthRows = (depth.renderTarget ?? (depth.image as Size)).height;
    const cellSize = Math.max(Math.ceil(view.whole.height / rows), frame.height / depthRows);
    const lastColumn = Math.floor((view.width - 1) / cellSize);
    const lastRow = Math.floor((view.height - 1) / cellSize);
    for (const surface of this.cells) surface.resize(lastColumn + 1, lastRow + 1);
    setViewSpace(grid.set('cellSize', cellSize).set('lastCell', lastColumn, lastRow), view);
    parts.push(grid);

    this.panes.drawFor(findSurfaces, frame.scene, view);
    findSurfaces.after(parts).draw(first);
    search
      .after(parts)
      .texture('surfaceCells', first)
      .set('searchRadius', ambientOcclusion.radius * camera.matrixWorldInverse.getMaxScaleOnAxis())
      .set('viewRadius', (VIEW_RADIUS * view.whole.height) / cellSize)
      .set('searchDirections', directions)
      .set('searchTaps', taps)
      .set('patternShift', (0.5 + 0.618 * (frame.sample ?? 0)) % 1)
      .set('depthStep', depthStepOf(depth, camera))
      .draw(second);
    blur.after(parts).texture('noisyCells', second).set('blurAxis', 1, 0).draw(first);
    blur.texture('noisyCells', first).set('blurAxis', 0, 1).draw(second);
    this.deband.after(parts).texture('bandedCells', second).draw(first);

    this.veils.drawFor(darken, frame.scene, view);
    setFog(darken, fog);
    darken
      .after(parts)
      .option('MIXED_OUTLINES', frame.antialiased)
      .texture('smoothCells', first)
      .set('occlusionIntensity', ambientOcclusion.intensity)
      .set('sparedFog', fog?.color.r ?? 0, fog?.color.g ?? 0, fog?.color.b ?? 0)
      .draw(shaded.resize(view.width, view.height));
    handOn(shaded);
    if (frame.canvasPicture) parts.push(this.unshaded.texture('unshadedColor', frame.color));
  }

  override release(): void {
    super.release();
    this.panes.dispose();
    this.veils.dispose();
  }

  private cellSurface(): Surface {
    const surface = this.surface('occlusion.cells', 'float');
    if (!surface.packed) surface.target.texture.format = RGFormat;
    return surface;
  }
}

/** Takes the host's picture and its depth, and hands on that picture with shade where the sky is hidden. */
export const ambientOcclusion: OptInStage<typeof settings> = {
  name: 'ambientOcclusion',
  joinsAt: 'exposed',
  settings,
  needsDepth: () => 'ambientOcclusion',
  needsMarks: ['exact'],
  isOn: ({ ambientOcclusion }) => ambientOcclusion.enabled,
  create: (gpu) => new AmbientOcclusion(gpu),
};
