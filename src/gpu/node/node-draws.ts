// Wraps a WebGPURenderer's draw of each object to one of the targets that we know. Whatever is changed here is restored.
import { AddEquation, AdditiveBlending, CustomBlending, NormalBlending, OneFactor } from 'three/webgpu';
import { OneMinusSrcAlphaFactor, SrcAlphaFactor, ZeroFactor } from 'three/webgpu';
import type { Material, NodeMaterial, Object3D, RenderTarget, WebGPURenderer } from 'three/webgpu';
import { intercept } from '../intercept.js';
import { coverOf, type MaskedObjects } from '../masked-objects.js';
import { Replacements } from '../replacements.js';
import { leavesCoverage, type ScenePatch } from '../scene-patch.js';
import { isCompilingScene } from './internals.js';
import { NodeMasks } from './node-masks.js';

export class NodeDraws {
  /** The target that the chain is drawing masks to, and their objects. */
  layer: RenderTarget | null = null;
  masks: MaskedObjects | null = null;
  private readonly nodeMasks: NodeMasks;
  private readonly replaced = new Replacements();
  /** The target of the draw that is under way. A callback of its object may draw more there, as LensflareMesh does. */
  private openTarget: RenderTarget | null = null;

  constructor(
    private readonly renderer: WebGPURenderer,
    private readonly patch: ScenePatch,
  ) {
    this.nodeMasks = new NodeMasks(renderer);
  }

  /** Returns the functions that take the wrappers off. */
  wrap(): (() => void)[] {
    const { renderer, replaced } = this;
    return [
      this.nodeMasks.wrap(),
      intercept(renderer, 'renderObject', (renderObject) => (...parts) => {
        const { mark } = replaced;
        const { openTarget } = this;
        const target = (this.openTarget = renderer.getRenderTarget());
        try {
          if (this.prepare(parts[0], parts[4], target, target !== openTarget)) renderObject.apply(renderer, parts);
        } finally {
          replaced.restore(mark);
          this.openTarget = openTarget;
        }
      }),
    ];
  }

  /** Returns whether the object is to be drawn. */
  private prepare(object: Object3D, material: Material, target: RenderTarget | null, isListed: boolean): boolean {
    const { renderer, replaced, patch, masks, nodeMasks } = this;
    const { mark } = replaced;
    const isMask = !!masks && target === this.layer;
    const mask = isMask && isListed ? masks.maskOf(object, material) : null;
    if (masks) replaced.replace(renderer, 'contextNode', nodeMasks.contextFor(!!mask));
    if (!isMask && !(target && target === patch.covered)) return true;

    // With no MRT of the renderer's, three would write the material's extra outputs in place of its colour.
    if ((material as NodeMaterial).mrtNode && !renderer.getMRT())
      replaced.replace(material as NodeMaterial, 'mrtNode', null);
    if (isMask) {
      if (mask) nodeMasks.mask.value.copy(mask);
      nodeMasks.cover.value = coverOf(material);
      replaced.replace(material, 'blending', NormalBlending);
      replaced.replace(material, 'premultipliedAlpha', false);
      replaced.replace(material, 'colorWrite', !!mask);
      replaced.replace(material, 'depthWrite', !!mask);
      return !!mask || material.stencilWrite;
    }
    // What a callback draws saves and restores the picture alone.
    if (leavesCoverage(material, patch) || (!isListed && patch.coveredClear.alpha >= 1)) this.blendColorAlone(material);
    // three compiles in the background only after the material is as it was again, so this one has to wait for a draw.
    return replaced.mark === mark || !isCompilingScene(renderer);
  }

  /** Blends the material's colour as three does, and leaves alpha as it is. */
  private blendColorAlone(material: Material): void {
    const { replaced } = this;
    const { blending, transparent, premultipliedAlpha } = material;
    if (blending !== CustomBlending) {
      const adds = blending === AdditiveBlending;
      const mixes = transparent && blending === NormalBlending;
      replaced.replace(material, 'blending', CustomBlending);
      replaced.replace(material, 'blendEquation', AddEquation);
      replaced.replace(material, 'blendSrc', (adds || mixes) && !premultipliedAlpha ? SrcAlphaFactor : OneFactor);
      replaced.replace(material, 'blendDst', adds ? OneFactor : mixes ? OneMinusSrcAlphaFactor : ZeroFactor);
    }
    replaced.replace(material, 'blendEquationAlpha', AddEquation);
    replaced.replace(material, 'blendSrcAlpha', ZeroFactor);
    replaced.replace(material, 'blendDstAlpha', OneFactor);
  }
}
