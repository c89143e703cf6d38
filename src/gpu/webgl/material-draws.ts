// Wraps a WebGLRenderer's draw of each object to one of the targets that we know. Whatever is wrapped here is restored.
import { NormalBlending, type Material, type Object3D, type RenderTarget, type WebGLRenderer } from 'three';
import { intercept } from '../intercept.js';
import { coverOf, type MaskedObjects } from '../masked-objects.js';
import { leavesCoverage, type ScenePatch } from '../scene-patch.js';
import { programOf } from './internals.js';
import { requireDrawInternals } from './needed-internals.js';
import { ProgramVariants, Variant } from './program-variants.js';

/** Of a target that holds the canvas's picture in its first texture, and the light in its second. */
export const LIGHT_TEXTURE = 1;

interface IndexedMasks {
  colorMaskiOES(buffer: number, red: boolean, green: boolean, blue: boolean, alpha: boolean): void;
}

export class MaterialDraws {
  /** A target that the chain is drawing the app's objects to again, and what they are if they are masks. */
  layer: RenderTarget | null = null;
  masks: MaskedObjects | null = null;
  /** Set while `covered` holds the canvas's picture too. It is told of each material that gives no light. */
  onNoLight: ((material: Material) => void) | null = null;
  /** The size of a pixel of the output, in those of these targets. Points are sized in pixels. */
  pointScale = 1;
  private readonly variants: ProgramVariants;
  /** The object being drawn to one of these targets, and whether three has listed it, or a callback draws it. */
  private object: Object3D | null = null;
  private isListed = false;
  /** What that draw has changed behind three's back. */
  private skipsLight = false;
  private masksAlpha = false;
  private isChecked = false;

  constructor(
    private readonly renderer: WebGLRenderer,
    private readonly patch: ScenePatch,
  ) {
    this.variants = new ProgramVariants(renderer);
  }

  private get gl(): WebGL2RenderingContext {
    return this.renderer.getContext() as WebGL2RenderingContext;
  }

  /** Returns the functions that take the wrappers off. */
  wrap(): (() => void)[] {
    const { renderer, variants } = this;
    return [
      variants.wrap(),
      intercept(renderer, 'renderBufferDirect', (draw) => (camera, scene, geometry, material, object, group) => {
        const target = renderer.getRenderTarget();
        const isOurs = !!target && (target === this.patch.covered || target === this.layer);
        const { object: outer, isListed } = this;
        if (!isOurs && !outer && !variants.isOn)
          return draw.call(renderer, camera, scene, geometry, material, object, group);
        const masks = isOurs && target === this.layer ? this.masks : null;
        if (masks && !(scene && (material.stencilWrite || masks.maskOf(object, material)))) return;

        this.object = isOurs ? object : null;
        this.isListed = !!scene;
        // What a callback draws, as Lensflare does, saves and restores the picture alone. So it leaves the light alone.
        const mark = variants.begin(isOurs && scene ? this.variantFor(object) : Variant.none, material);
        try {
          draw.call(renderer, camera, scene, geometry, material, object, group);
        } finally {
          variants.end(mark);
          this.restoreOutputs();
          this.object = outer;
          this.isListed = isListed;
        }
      }),
      // three calls this once the program is bound, just before it draws.
      intercept(renderer.state, 'setMaterial', (setMaterial) => (material, frontFaceCW, clippingPlanes) => {
        setMaterial(material, frontFaceCW, clippingPlanes);
        if (this.object) this.prepare(this.object, material);
      }),
    ];
  }

  /** Has `compile` make the programs that a draw to the current target would use. */
  compiling<Result>(compile: () => Result): Result {
    const target = this.renderer.getRenderTarget();
    const isOurs = !!target && (target === this.patch.covered || target === this.layer);
    const mark = this.variants.begin(isOurs ? this.variantFor(null) : Variant.none, null);
    try {
      return compile();
    } finally {
      this.variants.end(mark);
    }
  }

  private variantFor(object: Object3D | null): number {
    const isLayer = this.renderer.getRenderTarget() === this.layer;
    const outputs = isLayer ? this.masks && Variant.mask : this.onNoLight && Variant.light;
    return (
      (outputs ?? Variant.none) + (this.pointScale !== 1 && object && 'isPoints' in object ? Variant.pointScale : 0)
    );
  }

  private prepare(object: Object3D, material: Material): void {
    const { renderer, gl } = this;
    if (!this.isChecked) requireDrawInternals(renderer, renderer.getRenderTarget() as RenderTarget, material);
    this.isChecked = true;
    if (this.pointScale !== 1)
      programOf(renderer, material)?.getUniforms().setValue(gl, 'hdrPointScale', this.pointScale);
    if (renderer.getRenderTarget() !== this.layer) this.prepareScene(material);
    else if (this.masks) this.prepareMask(this.masks.maskOf(object, material), material);
  }

  private prepareScene(material: Material): void {
    const { gl, patch } = this;
    if (this.onNoLight && !this.variants.isExtended(material)) {
      // WebGL refuses a draw that leaves out one of the target's textures.
      gl.drawBuffers([gl.COLOR_ATTACHMENT0]);
      this.skipsLight = true;
      if (this.isListed && material.colorWrite) this.onNoLight(material);
    } else if (material.colorWrite && leavesCoverage(material, patch)) {
      // The picture's alpha is the canvas's own, so where the driver can, only the light's is kept.
      const indexed = this.onNoLight && this.renderer.extensions.has('OES_draw_buffers_indexed');
      const extension = indexed && (this.renderer.extensions.get('OES_draw_buffers_indexed') as IndexedMasks);
      if (extension) extension.colorMaskiOES(LIGHT_TEXTURE, true, true, true, false);
      else gl.colorMask(true, true, true, false);
      this.masksAlpha = true;
    }
  }

  private prepareMask(mask: ReturnType<MaskedObjects['maskOf']>, material: Material): void {
    const { renderer, gl } = this;
    const { state } = renderer;
    const showsMask = !!mask && this.variants.isExtended(material);
    state.setBlending(NormalBlending, undefined, undefined, undefined, undefined, undefined, undefined, false);
    state.buffers.color.setMask(showsMask);
    state.buffers.depth.setMask(showsMask);
    const uniforms = programOf(renderer, material)?.getUniforms();
    if (mask) uniforms?.setValue(gl, 'hdrMask', mask);
    uniforms?.setValue(gl, 'hdrCover', coverOf(material));
  }

  private restoreOutputs(): void {
    const { gl } = this;
    if (this.skipsLight) gl.drawBuffers([gl.COLOR_ATTACHMENT0, gl.COLOR_ATTACHMENT1]);
    if (this.masksAlpha) gl.colorMask(true, true, true, true);
    this.skipsLight = this.masksAlpha = false;
  }
}
