import type { RenderTarget } from 'three';
import { gamutToGamut, type Gamut } from '../src/color/gamut.js';
import { workingGamut } from '../src/gpu/color-spaces.js';
import { Resources } from '../src/gpu/resources.js';
import { Surface } from '../src/gpu/surface.js';
import { Watch } from '../src/gpu/watch.js';
import compositeSource from './composite.frag';
import { DisplayMap } from './display-map/display-map.js';
import type { Output } from './display-map/output.js';
import { bindEncode, bindHandOver, bindUi } from './encode/encode.js';
import type { Frame } from './frame.js';
import { Grade } from './grade/grade.js';
import type { Optics } from './optics.js';
import type { SettingsStore } from './settings.js';
import type { Stages } from './stages.js';

/** One full-size picture to make from a frame. */
export interface Job {
  stages: Stages;
  output: Output;
  /** Whether to encode the scene's own light, unmapped, as a colourist wants it. */
  unmapped?: boolean;
  dither: boolean;
}

/** The full-size half of the frame: it grades, maps and encodes, for the screen or for a capture. */
export class Compositor extends Resources {
  private readonly composite = this.kernel(compositeSource);
  private readonly displayMap = this.own(new DisplayMap(this.gpu));
  private readonly grade = this.own(new Grade());
  private readonly gradeInputs = new Watch();

  draw(frame: Frame, store: SettingsStore, optics: Optics, job: Job, destination: Surface | RenderTarget | null): void {
    const { composite, gpu } = this;
    const { stages, output, unmapped = false } = job;
    const settings = store.values;
    const working = workingGamut();
    const size = destination ?? gpu.canvas;
    optics.bind(composite, frame, settings);
    composite.option('RESAMPLE', Math.floor(size.width) !== frame.width || Math.floor(size.height) !== frame.height);

    // An encoder on its own is given display light.
    let from: Gamut = stages.encode && !unmapped && frame.mapped ? output.gamut : working;
    if (stages.display) {
      const gradeStore = stages.grade ? store : (frame.gradedWith ?? store);
      const part = stages.grade ? 'both' : 'display';
      this.displayMap.update(store, gradeStore, part, output, working);
      from = this.displayMap.bind(composite, settings, output, working);
    } else if (stages.grade) {
      if (this.gradeInputs.see(store.revision).changed()) {
        this.grade.bind(composite, settings.grade, settings.display.paperWhiteNits, 'scene');
      }
      composite.matrix('workingToRec709', gamutToGamut(working, 'rec709'));
      from = 'rec709';
    }
    composite.option('MAP', !!stages.display);

    const to = stages.display || stages.encode ? output.gamut : working;
    const scale = unmapped && stages.encode ? settings.display.paperWhiteNits / settings.display.sdrPeakNits : 1;
    composite.option('CONVERT', from !== to || unmapped).matrix('conversion', gamutToGamut(from, to), scale);

    const ui = !!stages.encode && !unmapped && settings.ui.texture !== null;
    composite.option('ENCODE', !!stages.encode).option('UI', ui);
    if (stages.encode) {
      bindEncode(composite, settings, output, job.dither);
      bindUi(composite, gpu, settings, output);
      bindHandOver(composite, gpu, destination instanceof Surface ? null : frame.hostEncodesFrom);
    }
    composite.draw(destination);
  }
}
