import type { RenderTarget } from 'three';
import type { Area, Gpu } from '../../src/gpu/gpu.js';
import { Kernel, type KernelOf } from '../../src/gpu/kernel.js';
import type { Linkable } from '../../src/gpu/part.js';
import { Resources } from '../../src/gpu/resources.js';
import { Surface } from '../../src/gpu/surface.js';
import type { NeighborReader } from '../stage.js';
import lastDrawShader from './last-draw.frag';
import pictureSoFarShader from './picture-so-far.frag';
import type { Planner } from './planner.js';
import type { SceneStages } from './scene-stages.js';
import { placeOf, StageInstances, type OpenContext } from './stage-instances.js';

/** The picture as it is before one part, for that part to sample. */
class PictureSoFar extends Resources {
  readonly copy = this.kernel(pictureSoFarShader);
  readonly picture = this.surface('pictureSoFar', 'half', true);
  isUsed = false;
}

/** The full-size half of the frame: it grades, tone maps and encodes, for the screen or for a capture. */
export class Compositor {
  private readonly context = {} as OpenContext;
  private readonly instances: StageInstances;
  private readonly lastDraws: KernelOf<typeof lastDrawShader>[] = [];
  private readonly pictures = new Map<Linkable, PictureSoFar>();
  private readonly parts: Linkable[] = [];
  private readonly joined: Linkable[] = [];
  private readonly area: Area = { x: 0, y: 0, width: 1, height: 1 };

  constructor(private readonly gpu: Gpu) {
    this.instances = new StageInstances(gpu);
  }

  draw(plan: Planner, { perView }: SceneStages, destination: Surface | RenderTarget | null): void {
    const { gpu, context, parts, area } = this;
    const { frame, request, rendererMaps } = plan;
    const toHost = !(destination instanceof Surface);
    Object.assign(context, perView[0].context);
    context.plan = plan;
    context.request = request;
    context.parts = parts;
    const clipsPremultiplied = rendererMaps === 'straight' && frame.curve === 'none' && request.output.signal === 'sdr';
    parts.length = 0;
    for (const stage of plan.store.stages) if (stage.per === 'picture') this.instances.run(stage, context);

    const { width, height } = toHost ? gpu.viewportSize(destination) : destination;
    const layers = toHost && frame.outputHasLayers ? perView.length : 1;
    const resamples = width * layers !== frame.width || height !== frame.height;
    for (let i = 0; i < perView.length; i++) {
      const { view, parts: lit } = perView[i].context;
      area.x = layers > 1 ? 0 : view.x / frame.width;
      area.y = view.y / frame.height;
      area.width = (layers * view.width) / frame.width;
      area.height = view.height / frame.height;
      this.join(lit, Math.round(width * area.width), Math.round(height * area.height), resamples);
      gpu.layer = layers > 1 ? i : 0;
      const allowDiscard = i + 1 < perView.length ? gpu.keepSamples() : undefined;
      (this.lastDraws[i] ??= new Kernel(gpu, lastDrawShader))
        .after(this.joined)
        .option('RESAMPLE', resamples)
        .option('SEE_THROUGH', plan.seeThrough)
        .option('SPILLS_ONLY_BLUR', frame.hasCanvasAlpha)
        .option('MAPS_PREMULTIPLIED', rendererMaps === 'premultiplied')
        .option('CLIPS_PREMULTIPLIED', clipsPremultiplied)
        .option('ENCODES', plan.encodes)
        .draw(destination, area);
      allowDiscard?.();
      gpu.layer = 0;
    }
    for (const each of this.pictures.values()) {
      if (!each.isUsed) each.release();
      each.isUsed = false;
    }
  }

  /** Frees the targets, and keeps the shaders. */
  release(): void {
    for (const resource of [this.instances, ...this.pictures.values()]) resource.release();
  }

  dispose(): void {
    for (const resource of [this.instances, ...this.lastDraws, ...this.pictures.values()]) resource.dispose();
  }

  /** Merges a view's parts with this picture's, in the order of the stages. */
  private join(lit: Linkable[], width: number, height: number, resamples: boolean): void {
    const { parts, joined, pictures } = this;
    joined.length = 0;
    for (let i = 0, k = 0; i < lit.length || k < parts.length;) {
      const viewsTurn =
        k === parts.length || (i < lit.length && (placeOf.get(lit[i]) ?? 0) <= (placeOf.get(parts[k]) ?? 0));
      const part = (viewsTurn ? lit[i++] : parts[k++]) as NeighborReader;
      if (part.picture) {
        const soFar = pictures.get(part) ?? new PictureSoFar(this.gpu);
        pictures.set(part, soFar);
        soFar.isUsed = true;
        soFar.copy.after(joined).option('TONE_MAPPED', part.toneMapped).option('RESAMPLE', resamples);
        soFar.copy.option('SPILLS_ONLY_BLUR', this.context.frame.hasCanvasAlpha);
        soFar.copy.option('SEE_THROUGH', this.context.plan.seeThrough).draw(soFar.picture.resize(width, height));
        part.picture.value = soFar.picture.target.texture;
      }
      joined.push(part);
    }
  }
}
