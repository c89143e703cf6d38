import type { RenderTarget } from 'three';
import type { Area, Gpu } from '../../src/gpu/gpu.js';
import { Kernel, type KernelOf } from '../../src/gpu/kernel.js';
import type { Linkable } from '../../src/gpu/part.js';
import { Surface } from '../../src/gpu/surface.js';
import type { OutputRequest } from '../stage.js';
import lastDrawShader from './last-draw.frag';
import type { SceneStages } from './scene-stages.js';
import { ALL_STAGES, StageInstances, type OpenContext } from './stage-instances.js';
import type { SettingsStore } from './settings.js';

/** The full-size half of the frame: it grades, maps and encodes, for the screen or for a capture. */
export class Compositor {
  /** As the last stage left it. */
  readonly context = {} as OpenContext;
  private readonly instances: StageInstances;
  private readonly lastDraws: KernelOf<typeof lastDrawShader>[] = [];
  private readonly parts: Linkable[] = [];
  private readonly joined: Linkable[] = [];
  private readonly area: Area = { x: 0, y: 0, width: 1, height: 1 };

  constructor(private readonly gpu: Gpu) {
    this.instances = new StageInstances(gpu);
  }

  draw(
    store: SettingsStore,
    { perView }: SceneStages,
    request: OutputRequest,
    destination: Surface | RenderTarget | null,
  ): void {
    const { gpu, context, parts, joined, area } = this;
    Object.assign(context, perView[0].context);
    context.request = request;
    context.parts = parts;
    context.toHost = !(destination instanceof Surface);
    context.hasLooks = context.hasDisplayLooks = false;
    parts.length = 0;
    for (const stage of ALL_STAGES) if (stage.per === 'picture') this.instances.run(stage, store, context);

    const { frame } = context;
    const { width, height } = destination instanceof Surface ? destination : gpu.viewportSize(destination);
    for (let i = 0; i < perView.length; i++) {
      const { view, parts: lit } = perView[i].context;
      joined.length = 0;
      for (const part of lit) joined.push(part);
      for (const part of parts) joined.push(part);
      area.x = view.x / frame.width;
      area.y = view.y / frame.height;
      area.width = view.width / frame.width;
      area.height = view.height / frame.height;
      (this.lastDraws[i] ??= new Kernel(gpu, lastDrawShader))
        .after(joined)
        .option('RESAMPLE', width !== frame.width || height !== frame.height)
        .option('SEE_THROUGH', context.seeThrough)
        .option('ENCODES', request.passes.includes('encode'))
        .draw(destination, area);
    }
  }

  dispose(): void {
    for (const resource of [this.instances, ...this.lastDraws]) resource.dispose();
  }
}
