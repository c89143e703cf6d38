// That package ships no types.
declare module 'n8ao' {
  import { Pass } from 'postprocessing';
  import type { Camera, Scene } from 'three';

  export class N8AOPostPass extends Pass {
    constructor(scene: Scene, camera: Camera, width?: number, height?: number);
    readonly configuration: { aoRadius: number; intensity: number };
  }
}
