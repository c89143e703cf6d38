// WebGPU can only clear a whole target. To clear what the scissor allows, this draws a quad.
import { positionGeometry, uniform, vec4 } from 'three/tsl';
import { AlwaysStencilFunc, DoubleSide, Mesh, NoBlending, Node, NodeMaterial, OrthographicCamera } from 'three/webgpu';
import { PlaneGeometry, ReplaceStencilOp, Scene, Vector4, type WebGPURenderer } from 'three/webgpu';
import type { RenderContext } from './internals.js';

export class RegionClear {
  private readonly color = uniform(new Vector4());
  private readonly depth = uniform(1);
  private readonly geometry = new PlaneGeometry(2, 2);
  private readonly scene = new Scene();
  private readonly camera = new OrthographicCamera();
  private readonly noLights = new Node();
  /** One for each choice of what to clear, so that each keeps its pipeline. */
  private readonly quads = new Map<number, Mesh<PlaneGeometry, NodeMaterial>>();

  /** Takes the clear out of the pass that `beginPass` begins, and draws it there. */
  draw(renderer: WebGPURenderer, context: RenderContext, beginPass: () => void): void {
    const { clearColor, clearDepth, clearStencil } = context;
    context.clearColor = context.clearDepth = context.clearStencil = false;
    beginPass();
    const quad = this.quadFor(clearColor, clearDepth, clearStencil && context.stencil);
    const { r, g, b, a } = context.clearColorValue;
    this.color.value.set(r, g, b, a);
    this.depth.value = renderer.getClearDepth();
    quad.material.stencilRef = renderer.getClearStencil();
    renderer.renderObject(quad, this.scene, this.camera, this.geometry, quad.material, null, this.noLights as never);
  }

  dispose(): void {
    for (const { material } of this.quads.values()) material.dispose();
    this.geometry.dispose();
  }

  private quadFor(colorWrite: boolean, depthWrite: boolean, stencilWrite: boolean): Mesh<PlaneGeometry, NodeMaterial> {
    const key = Number(colorWrite) + 2 * Number(depthWrite) + 4 * Number(stencilWrite);
    if (!this.quads.has(key)) {
      const material = Object.assign(new NodeMaterial(), {
        name: 'hdr.clear',
        vertexNode: vec4(positionGeometry.xy, this.depth, 1),
        fragmentNode: this.color,
        depthNode: this.depth,
        side: DoubleSide,
        blending: NoBlending,
        fog: false,
        depthTest: false,
        stencilFunc: AlwaysStencilFunc,
        stencilZPass: ReplaceStencilOp,
        colorWrite,
        depthWrite,
        stencilWrite,
      });
      this.quads.set(key, new Mesh(this.geometry, material));
    }
    return this.quads.get(key) as Mesh<PlaneGeometry, NodeMaterial>;
  }
}
