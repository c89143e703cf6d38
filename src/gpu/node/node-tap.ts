// Makes WebGPURenderer leave coverage in alpha while it draws a scene. Whatever is changed here is restored.
import { Fn, mix, output, uniform, vec4 } from 'three/tsl';
import { AddEquation, Color, CustomBlending, NormalBlending, OneFactor, ZeroFactor } from 'three/webgpu';
import type { Material, Node, NodeMaterial, Object3D, RenderTarget, Scene, WebGPURenderer } from 'three/webgpu';
import { intercept } from '../intercept.js';
import { backgroundOf } from '../scene-graph.js';
import { Clear, colorFactorsOf, leavesCoverage, type SceneTap } from '../scene-tap.js';
import { colorOfNode } from './internals.js';

interface RenderContext {
  renderTarget: RenderTarget | null;
  clearColor: boolean;
  clearColorValue: { r: number; g: number; b: number; a: number };
}

interface Backend {
  beginRender(context: RenderContext): void;
  clear(color: boolean, depth: boolean, stencil: boolean, context: RenderContext | null, ...rest: unknown[]): void;
}

const BLEND_TERMS = [
  'blending',
  'blendEquation',
  'blendEquationAlpha',
  'blendSrc',
  'blendDst',
  'blendSrcAlpha',
  'blendDstAlpha',
] as const;

const taps = new WeakMap<WebGPURenderer, NodeTap>();

export function nodeBackgroundOf(scene: Object3D): Color | 'picture' | null {
  const { backgroundNode, backgroundIntensity } = scene as Scene;
  if (!backgroundNode) return backgroundOf(scene);
  return (backgroundIntensity === 1 && colorOfNode(backgroundNode)) || 'picture';
}

/** All hosts on a renderer share one tap, which leaves with the last. */
export class NodeTap implements SceneTap {
  covered: RenderTarget | null = null;
  alphaStep = 0;
  isLaterView = false;
  readonly coveredClear = new Clear();
  private users = 0;
  private undo: (() => void)[] = [];
  /** What `beginScene` and the draw of one object have replaced, as owner, name and value. */
  private readonly replaced: unknown[] = [];
  private readonly fogs = new WeakMap<Node, Node>();
  private readonly fogGoal = uniform(new Color());
  private readonly foggedAlpha = uniform(1);

  private constructor(private readonly renderer: WebGPURenderer) {}

  static join(renderer: WebGPURenderer): NodeTap {
    const tap = taps.get(renderer) ?? new NodeTap(renderer);
    taps.set(renderer, tap);
    if (++tap.users === 1) tap.wrap();
    return tap;
  }

  leave(): void {
    if (--this.users === 0) for (const undo of this.undo.splice(0)) undo();
  }

  /** Returns what to give `endScene`. */
  beginScene(scene: Object3D): number {
    const { length } = this.replaced;
    const { backgroundNode, fogNode } = scene as Partial<Scene>;
    const background = nodeBackgroundOf(scene);
    // three draws a node as a sphere, which would cover everything. A plain colour can be a clear.
    if (backgroundNode && background !== 'picture') {
      this.replace(scene, 'backgroundNode', null);
      this.replace(scene, 'background', background);
    }
    if (fogNode && background !== 'picture') {
      if (background) this.fogGoal.value.copy(background);
      else this.renderer.getClearColor(this.fogGoal.value as never);
      this.foggedAlpha.value = background || this.renderer.getClearAlpha() >= 1 ? 1 - this.alphaStep : 1;
      this.replace(scene, 'fogNode', this.uncoveringFog(fogNode));
    }
    return length;
  }

  endScene(length: number): void {
    const { replaced } = this;
    while (replaced.length > length) {
      const value = replaced.pop();
      const name = replaced.pop() as string;
      (replaced.pop() as Record<string, unknown>)[name] = value;
    }
  }

  private replace(owner: object, name: string, value: unknown): void {
    this.replaced.push(owner, name, (owner as Record<string, unknown>)[name]);
    (owner as Record<string, unknown>)[name] = value;
  }

  /** The app's fog, which also uncovers the background as far as it takes an opaque surface towards its colour. */
  private uncoveringFog(fogNode: Node): Node {
    const fog =
      this.fogs.get(fogNode) ??
      Fn(({ material }) => {
        const { transparent, blending, premultipliedAlpha, alphaToCoverage } = material as Material;
        const fogged = vec4(fogNode as Node<'vec4'>).toVar();
        if (transparent || blending !== NormalBlending || premultipliedAlpha || alphaToCoverage) return fogged;
        const goal = this.fogGoal as unknown as Node<'vec3'>;
        const left = fogged.rgb.distance(goal).add(1e-6).div(output.rgb.distance(goal).add(1e-6));
        return vec4(fogged.rgb, fogged.a.mul(mix(this.foggedAlpha, 1, left.min(1))));
      })();
    this.fogs.set(fogNode, fog);
    return fog;
  }

  private beforeClear(context: RenderContext | null): void {
    if (!this.covered || context?.renderTarget !== this.covered) return;
    const { coveredClear: clear } = this;
    const value = context.clearColorValue;
    if (this.isLaterView) {
      if (value.a === clear.alpha && clear.written.equals(value as unknown as Color)) value.a = clear.writtenAlpha;
      return;
    }
    clear.target = this.covered;
    this.renderer.getClearColor(clear.color as never);
    clear.written.setRGB(value.r, value.g, value.b);
    clear.alpha = value.a;
    if (value.a >= 1) value.a = 1 - this.alphaStep;
    clear.writtenAlpha = value.a;
  }

  /** Returns whether it had to change the material. */
  private beginObject(material: Material): boolean {
    const { length } = this.replaced;
    // With no MRT of the renderer's, three would write the material's extra outputs in place of its colour.
    if ((material as NodeMaterial).mrtNode && !this.renderer.getMRT()) this.replace(material, 'mrtNode', null);
    if (leavesCoverage(material, this.coveredClear)) {
      const [equation, source, destination] = colorFactorsOf(material);
      const terms = [CustomBlending, equation, AddEquation, source, destination, ZeroFactor, OneFactor];
      BLEND_TERMS.forEach((name, i) => this.replace(material, name, terms[i]));
    }
    return this.replaced.length > length;
  }

  private wrap(): void {
    const { renderer } = this;
    const backend = renderer.backend as unknown as Backend;
    this.undo = [
      intercept(backend, 'beginRender', (beginRender) => (context) => {
        if (context.clearColor) this.beforeClear(context);
        beginRender.call(backend, context);
      }),
      intercept(backend, 'clear', (clear) => (color, depth, stencil, context, ...rest) => {
        // The WebGL2 back end calls this from `beginRender` too, with more arguments.
        if (color && !rest.length) this.beforeClear(context);
        clear.call(backend, color, depth, stencil, context, ...rest);
      }),
      intercept(renderer, 'renderObject', (renderObject) => (...parts) => {
        const { length } = this.replaced;
        const isChanged = !!this.covered && renderer.getRenderTarget() === this.covered && this.beginObject(parts[4]);
        try {
          // three compiles in the background only after the material is as it was again, so this one has to wait for a draw.
          if (!(isChanged && (renderer as { _compilationPromises?: unknown })._compilationPromises))
            renderObject.apply(renderer, parts);
        } finally {
          this.endScene(length);
        }
      }),
    ];
  }
}
