// A histogram cannot tell a black shoe under studio lights from a white one in the dark. The scene's lights can,
// as a photographer's incident meter does.
import { Vector3 } from 'three';
import type { Camera, Light, Object3D, RectAreaLight, Scene, SpotLight } from 'three';
import { smoothstep } from '../../src/color/matrix.js';
import { isShownIn } from '../../src/gpu/scene-graph.js';
import { Watch } from '../../src/gpu/watch.js';

/** The level of a white surface, in stops, above which lighting is meant as it is. */
const USUAL_STOPS = -2.5;
/** Where dim lighting is brought to. A sum over all lights overstates what any one surface gets. */
const GOAL_STOPS = 1.5;
/** Lighting that is this far under the first is a fault, and this far over the second it can burn a subject out. */
const RAMP_STOPS = 2.5;
/** A steady frame does not walk the scene. A light that is added deep inside it counts within this many frames. */
const FRAMES_PER_SEARCH = 120;

const eye = /* @__PURE__ */ new Vector3();
const place = /* @__PURE__ */ new Vector3();

/** In lux. What a lamp shines on is not known, so it is taken to be as far away as the camera is. */
function illuminanceOf(light: Light): number {
  const { color, intensity, decay, width, height } = light as SpotLight & RectAreaLight;
  const distance = Math.max(place.setFromMatrixPosition(light.matrixWorld).distanceTo(eye), 0.1);
  const falloff = width ? (width * height) / distance ** 2 : distance ** -(decay ?? 0);
  return Math.max(color.r, color.g, color.b) * intensity * falloff;
}

/** Adds up the lights of a scene. */
export class IncidentMeter {
  private readonly lights: Light[] = [];
  private readonly searched = new Watch();
  private frames = 0;

  /** The level of a white surface in the scene's lights, in stops. Null if it has none. */
  measure(scene: Object3D | null, camera: Camera | null, searchNow: boolean): number | null {
    const { lights, searched } = this;
    const period = Math.floor(this.frames++ / FRAMES_PER_SEARCH);
    if (searched.see(scene?.id).see(scene?.children.length).see(period).changed() || searchNow) {
      lights.length = 0;
      scene?.traverse((object) => (object as Partial<Light>).isLight && lights.push(object as Light));
    }
    if (!scene || !camera) return null;

    const { environment, environmentIntensity } = scene as Scene;
    let white = environment ? environmentIntensity : 0;
    eye.setFromMatrixPosition(camera.matrixWorld);
    for (const light of lights) if (isShownIn(light, scene)) white += illuminanceOf(light) / Math.PI;
    return white > 0 ? Math.log2(white) : null;
  }
}

/** The most stops by which this lighting may be too dim. */
export const stopsMissing = (stops: number | null): number =>
  stops === null ? 64 : Math.max(GOAL_STOPS - stops, 0) * (1 - smoothstep(-RAMP_STOPS, 0, stops - USUAL_STOPS));

/** 1 where this lighting is too weak to burn anything out, so that what is far above white must shine by itself. */
export const moderation = (stops: number | null): number =>
  stops === null ? 0 : 1 - smoothstep(0, RAMP_STOPS, stops - GOAL_STOPS);
