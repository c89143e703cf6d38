import type { Camera, Object3D, RenderTarget } from 'three';
import type { Gpu, Size } from './gpu.js';
import type { MaskedObjects } from './masked-objects.js';

/** A target of our own that objects are drawn to, with their depth. It lies the same way up as the host's. */
export class SceneLayer {
  private target?: RenderTarget;

  constructor(
    private readonly gpu: Gpu,
    private readonly label: string,
    private readonly format: 'byte' | 'half' = 'byte',
    private readonly masks?: MaskedObjects,
  ) {}

  get drawn(): boolean {
    return !!this.target;
  }

  draw(
    scene: Object3D,
    camera: Camera,
    { width, height }: Size,
    clear = true,
    samples = 0,
    stencil = false,
  ): RenderTarget {
    if (this.target?.samples !== samples || this.target.stencilBuffer !== stencil) this.dispose();
    const format = this.gpu.packs('half') ? 'byte' : this.format;
    const target = (this.target ??= this.gpu.createSceneTarget(`hdr.${this.label}`, format, samples, stencil));
    target.setSize(width, height);
    this.gpu.drawScene(scene, camera, target, clear, this.masks);
    return target;
  }

  dispose(): void {
    this.target?.depthTexture?.dispose();
    this.target?.dispose();
    this.target = undefined;
  }
}
