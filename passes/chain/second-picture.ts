import { Resources } from '../../src/gpu/resources.js';
import type { Surface } from '../../src/gpu/surface.js';
import type { Frame } from '../frame.js';
import type { OutputRequest } from '../stage.js';
import { Compositor } from './compositor.js';
import { Planner } from './planner.js';
import type { SceneStages } from './scene-stages.js';
import type { SettingsStore } from './settings.js';

/** Makes another picture from a frame that has just been drawn. The screen and the adaptation are untouched. */
export class SecondPicture extends Resources {
  private readonly compositor = this.own(new Compositor(this.gpu));
  private readonly planner = new Planner();

  draw(
    store: SettingsStore,
    frame: Frame,
    sceneStages: SceneStages,
    request: OutputRequest,
    surface: Surface,
  ): Surface {
    this.compositor.draw(this.planner.workOut(store, frame, request), sceneStages, surface);
    return surface;
  }
}
