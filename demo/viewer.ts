import { MathUtils, PerspectiveCamera, type Object3D } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { applySettings, createSettings, type Mark } from 'three-hdr-pipeline';
import { createHost, settingsFor, type Host, type HostName } from './hosts.ts';
import { Inspector } from './inspect/inspector.ts';
import { PlainView } from './plain-view.ts';
import { disposeExhibit, type Exhibit } from './scenes/exhibit.ts';

const MAX_PIXELS = 2560 * 1440;

/** Shows one exhibit on one host, and runs the frame loop. */
export class Viewer {
  /** Each host has a copy of its own. */
  settings = settingsFor('webgpu');
  readonly inspector = new Inspector();
  host?: Host;
  hostName: HostName = 'webgpu';
  playing = !matchMedia('(prefers-reduced-motion: reduce)').matches;
  /** Whether someone else is drawing the frames. */
  held = false;
  seconds = 0;
  /** Whether the left of the picture shows what the renderer draws without the package. */
  showsPlain = false;
  onNewSettings = (): void => undefined;
  onFrame = (): void => undefined;
  private exhibit!: Exhibit;
  private plain?: PlainView;
  private orbit?: OrbitControls;
  private lastMs?: number;
  private marked?: Object3D;
  private posedSeconds?: number;
  private switching = Promise.resolve();

  constructor(
    readonly element: HTMLElement,
    private build: () => Exhibit,
  ) {
    this.show(build);
    requestAnimationFrame(this.loop);
  }

  /** The exhibit sets the camera's stages. The grade and the display stay as the user left them. */
  show(build: () => Exhibit): void {
    this.replace(build());
    this.build = build;
    const { exposure, depthOfField, bloom, nightVision } = createSettings(this.exhibit.settings);
    applySettings(this.settings, { exposure, depthOfField, bloom, nightVision });
    this.seconds = 0;
    this.posedSeconds = undefined;
    this.host?.hdr.reset();
  }

  /** The old host keeps drawing until the new one is ready. */
  useHost(name: HostName): Promise<void> {
    const change = async (): Promise<void> => {
      const settings = settingsFor(name, this.settings);
      const host = await createHost(name, this.exhibit.scene, this.exhibit.camera, settings);
      applySettings(settings, this.settings);
      this.settings = settings;
      this.onNewSettings();
      this.inspector.watch(host.hdr);
      if (this.host) {
        // three ties skies, shadow maps and cameras to the first renderer that draws them.
        const exhibit = this.build();
        exhibit.camera.position.copy(this.exhibit.camera.position);
        this.replace(exhibit);
        this.host.dispose();
        this.host.renderer.domElement.remove();
      }
      this.element.prepend(host.renderer.domElement);
      this.host = host;
      this.hostName = name;
    };
    return (this.switching = this.switching.then(change, change));
  }

  draw(seconds: number, deltaSeconds: number): void {
    const { scene, camera, pose, subjectDistance } = this.exhibit;
    this.orbit?.update();
    pose?.(seconds);
    if (subjectDistance && seconds !== this.posedSeconds) this.settings.depthOfField.focusDistance = subjectDistance();
    this.posedSeconds = seconds;
    if (this.host && this.marked !== scene) this.handOverMarks(this.host, scene);
    this.host?.render(scene, camera, deltaSeconds);
  }

  private drawPlain({ renderer }: Host): void {
    if (!this.showsPlain || this.plain?.build !== this.build) {
      this.plain?.dispose();
      this.plain = this.showsPlain ? new PlainView(this.element, this.build) : undefined;
    }
    this.plain?.draw(this.seconds, this.exhibit.camera, renderer.domElement);
  }

  private handOverMarks({ hdr }: Host, scene: Object3D): void {
    this.marked?.traverse((object) => hdr.mark(object, null));
    scene.traverse((object) => hdr.mark(object, (object.userData.mark as Mark | undefined) ?? null));
    this.marked = scene;
  }

  private replace(exhibit: Exhibit): void {
    if (this.exhibit) disposeExhibit(this.exhibit);
    this.exhibit = exhibit;
    this.settings.ui.texture = exhibit.settings.ui?.texture ?? null;
    this.settings.depthOfField.focusTarget = exhibit.settings.depthOfField?.focusTarget ?? null;
    document.body.dataset.page = exhibit.page ?? '';
    this.orbit?.dispose();
    this.orbit = exhibit.orbitTarget && new OrbitControls(exhibit.camera, this.element);
    if (this.orbit)
      Object.assign(this.orbit, { target: exhibit.orbitTarget, enableDamping: true, maxPolarAngle: 1.65 });
  }

  private fit(host: Host): void {
    const { clientWidth, clientHeight } = this.element;
    const ratio = Math.min(devicePixelRatio, 2, Math.sqrt(MAX_PIXELS / (clientWidth * clientHeight)));
    const [width, height] = [clientWidth, clientHeight].map((side) => Math.max(Math.round(side * ratio), 1));
    const canvas = host.renderer.domElement;
    if (canvas.width !== width || canvas.height !== height) host.setSize(width, height);

    const { camera } = this.exhibit;
    if (!(camera instanceof PerspectiveCamera)) return;
    camera.aspect = width / height;
    // A tall screen still sees most of the width.
    camera.zoom = MathUtils.clamp(camera.aspect, 0.55, 1);
    camera.updateProjectionMatrix();
  }

  private readonly loop = (nowMs: number): void => {
    requestAnimationFrame(this.loop);
    const deltaSeconds = (nowMs - (this.lastMs ?? nowMs)) / 1000;
    this.lastMs = nowMs;
    if (!this.host || this.held) return;
    if (this.playing) this.seconds += Math.min(deltaSeconds, 0.1);
    this.fit(this.host);
    this.draw(this.seconds, deltaSeconds);
    this.drawPlain(this.host);
    this.onFrame();
  };
}
