import { WebGLRenderer, type Camera, type PerspectiveCamera } from 'three';
import { disposeExhibit, type Exhibit } from './scenes/exhibit.ts';

/** The exhibit as `renderer.render` alone draws it, on a canvas of its own over the left of the picture. */
export class PlainView {
  private readonly renderer = new WebGLRenderer({ alpha: true, antialias: true });
  /** A copy, as three ties skies and shadow maps to the first renderer that draws them. */
  private readonly exhibit: Exhibit;

  constructor(
    private readonly element: HTMLElement,
    readonly build: () => Exhibit,
  ) {
    this.exhibit = build();
    this.renderer.shadowMap.enabled = true;
    this.renderer.domElement.id = 'plain';
    element.append(this.renderer.domElement);
    element.classList.add('beside-plain');
  }

  /** It looks through `camera`, at the size of `canvas`. */
  draw(seconds: number, camera: Camera, { width, height }: HTMLCanvasElement): void {
    const { renderer, exhibit } = this;
    if (renderer.domElement.width !== width || renderer.domElement.height !== height)
      renderer.setSize(width, height, false);
    (exhibit.camera as PerspectiveCamera).copy(camera as PerspectiveCamera, false);
    exhibit.pose?.(seconds);
    renderer.render(exhibit.scene, exhibit.camera);
  }

  dispose(): void {
    disposeExhibit(this.exhibit);
    this.renderer.dispose();
    this.renderer.forceContextLoss();
    this.renderer.domElement.remove();
    this.element.classList.remove('beside-plain');
  }
}
