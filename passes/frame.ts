// What a host gives the chain. Hosts keep one `Frame` and refill it, so that a frame allocates nothing.
import type { ArrayCamera, Camera, Object3D, PerspectiveCamera, RenderTarget, Texture } from 'three';
import type { Gamut } from '../src/color/gamut.js';
import type { RendererCurve } from '../src/color/tone-curves.js';
import type { Area } from '../src/gpu/gpu.js';
import type { AppEffects } from './app-effects.js';
import { FlatBackground } from './flat-background.js';
import type { Marks } from './marks.js';

/** One camera's rectangle of the frame, in pixels from the bottom left. No glow or blur crosses its edge. */
export class View implements Area {
  x = 0;
  y = 0;
  width = 0;
  height = 0;
  camera: Camera | null = null;
  /** The view, within the picture that it is a tile of: see `camera.setViewOffset`. Effects take their size from this. */
  readonly whole: Area = { x: 0, y: 0, width: 0, height: 0 };

  set(camera: Camera | null, x: number, y: number, width: number, height: number): void {
    const { whole } = this;
    const { view } = (camera ?? whole) as Partial<PerspectiveCamera>;
    const tile = view?.enabled ? view : null;
    this.camera = camera;
    this.x = Math.round(x);
    this.y = Math.round(y);
    this.width = Math.round(x + width) - this.x;
    this.height = Math.round(y + height) - this.y;
    whole.width = tile ? (this.width * tile.fullWidth) / tile.width : this.width;
    whole.height = tile ? (this.height * tile.fullHeight) / tile.height : this.height;
    // A camera that only shifts or jitters its picture draws no tile.
    const isTile = tile && (whole.width > this.width || whole.height > this.height);
    whole.x = isTile ? Math.round((tile.offsetX * this.width) / tile.width) : 0;
    whole.y = isTile ? Math.round(whole.height - ((tile.offsetY + tile.height) * this.height) / tile.height) : 0;
  }
}

export type Source = Pick<RenderTarget, 'texture' | 'width' | 'height' | 'samples'>;

export class Frame {
  color: Texture | null = null;
  width = 0;
  height = 0;
  /** Whether a pixel on an edge is a mix of both sides. */
  antialiased = false;
  /** It may be smaller than the colour. Where a host has none, the chain draws it from `scene` and `camera`. */
  depth: Texture | null = null;
  scene: Object3D | null = null;
  camera: Camera | null = null;
  /** What was drawn over the scene with a depth of its own, such as a HUD. */
  readonly overlays: { scene: Object3D; camera: Camera }[] = [];
  readonly background = new FlatBackground();
  readonly views: View[] = [];
  /** The codes that the canvas would have held, where the host has had the materials draw those beside their light. */
  canvasPicture: Texture | null = null;
  /** The colour that the renderer's own output step would tone map, where the host stands for a renderer that has one. */
  rendererMaps: 'straight' | 'premultiplied' | null = null;
  /** The renderer's tone curve, and its exposure unless the materials have applied that to the light. */
  curve: RendererCurve = 'none';
  exposure = 1;
  /** Whether the app keeps its renderer's look, and a number that changes with its curve and exposure. */
  followsRenderer = false;
  toneMappingRevision = 0;
  /** Whether each view goes to a layer of the output, and not to its place in it. */
  outputHasLayers = false;
  /** Null is the canvas. */
  output: RenderTarget | null = null;
  /** Whether the app has asked three for linear output. */
  outputIsLinear = false;
  /** Whether the output takes its colours as not premultiplied. */
  outputIsStraight = false;
  deltaSeconds: number | undefined;
  /** Set where the host will apply the sRGB curve after us: the primaries that it takes its input to be in. */
  hostEncodesFrom: Gamut | null = null;
  /** The `HdrPipeline` that has drawn it, which can draw it again. */
  pipeline?: object;
  /** Which of the refinement's samples it is. A stage may vary its noise by that. */
  sample?: number;
  /** Whether that sample is drawn from a point on the lens's aperture. */
  isOnAperture?: boolean;
  /** The captures that wait to take a still of it. */
  readonly stills = new Set<object>();
  private viewCount = 0;

  constructor(
    readonly marks: Marks,
    readonly effects: AppEffects,
  ) {}

  /** Whether alpha is what the canvas would have held, where additive light covers the page too. */
  get hasCanvasAlpha(): boolean {
    return this.followsRenderer && !!(this.rendererMaps ?? this.canvasPicture);
  }

  /** Reads the scene from this target. `addViews` must follow. */
  from(source: Source): this {
    this.color = source.texture;
    // three's composer gives its buffers fractional sizes.
    this.width = Math.floor(source.width);
    this.height = Math.floor(source.height);
    this.antialiased = source.samples > 1;
    this.viewCount = 0;
    return this;
  }

  /** The view of a camera, or those of an `ArrayCamera`, whose viewports may count from the top. */
  addViews(camera: Camera | null, fromTop = false): void {
    const { width, height } = this;
    const cameras = (camera as Partial<ArrayCamera> | null)?.cameras;
    let covered = 0;
    if (cameras) for (const { viewport } of cameras) covered += viewport ? viewport.z * viewport.w : 0;
    // What the cameras leave free still shows the background.
    if (!covered || covered < width * height - width - height)
      this.addView(cameras?.[0] ?? camera, 0, 0, width, height);
    if (!cameras) return;
    for (const each of cameras) {
      const area = each.viewport;
      if (area) this.addView(each, area.x, fromTop ? height - area.y - area.w : area.y, area.z, area.w);
    }
  }

  addView(camera: Camera | null, x: number, y: number, width: number, height: number): void {
    const view = (this.views[this.viewCount] ??= new View());
    const left = Math.max(x, 0);
    const bottom = Math.max(y, 0);
    view.set(camera, left, bottom, Math.min(x + width, this.width) - left, Math.min(y + height, this.height) - bottom);
    if (view.width > 0 && view.height > 0) this.viewCount++;
  }

  /** Drops the views of earlier frames. */
  closeViews(): void {
    this.views.length = this.viewCount;
  }
}
