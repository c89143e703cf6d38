// Makes WebGPURenderer leave coverage in alpha while it draws a scene. Whatever is changed here is restored.
import { Fn, mix, output, uniform, vec4 } from 'three/tsl';
import { Color, NormalBlending } from 'three/webgpu';
import type { Material, Node, Object3D, RenderTarget, Scene, WebGPURenderer } from 'three/webgpu';
import { intercept } from '../intercept.js';
import { Replacements } from '../replacements.js';
import { backgroundOf } from '../scene-graph.js';
import { Clear, type ScenePatch } from '../scene-patch.js';
import { colorOfNode, nativeContext, type RenderContext } from './internals.js';
import { requirePassInternals } from './needed-internals.js';
import { NodeDraws } from './node-draws.js';
import { RegionClear } from './region-clear.js';

interface Backend {
  beginRender(context: RenderContext): void;
  clear(color: boolean, depth: boolean, stencil: boolean, context: RenderContext | null, ...rest: unknown[]): void;
}

const patches = new WeakMap<WebGPURenderer, NodePatch>();

export function nodeBackgroundOf(scene: Object3D): Color | 'picture' | null {
  const { backgroundNode, backgroundIntensity } = scene as Scene;
  if (!backgroundNode) return backgroundOf(scene);
  return (backgroundIntensity === 1 && colorOfNode(backgroundNode)) || 'picture';
}

/** All hosts on a renderer share one patch, which leaves with the last. */
export class NodePatch implements ScenePatch {
  covered: RenderTarget | null = null;
  alphaStep = 0;
  isLaterView = false;
  keepsCanvasAlpha = false;
  /** The size of a pixel of the output, in those of the targets that the app's objects are drawn to. */
  pointScale = 1;
  readonly coveredClear = new Clear();
  readonly draws: NodeDraws;
  private users = 0;
  private undo: (() => void)[] = [];
  private readonly replaced = new Replacements();
  private readonly regionClear = new RegionClear();
  private pixelRatio = 1;
  private readonly scaledPixelRatio = (): number => this.pixelRatio * this.pointScale;
  private readonly fogs = new WeakMap<Node, Node>();
  private readonly fogGoal = uniform(new Color());
  private readonly foggedAlpha = uniform(1);

  private constructor(private readonly renderer: WebGPURenderer) {
    this.draws = new NodeDraws(renderer, this);
  }

  static join(renderer: WebGPURenderer): NodePatch {
    const patch = patches.get(renderer) ?? new NodePatch(renderer);
    patches.set(renderer, patch);
    if (++patch.users === 1) patch.wrap();
    return patch;
  }

  leave(): void {
    if (--this.users === 0) for (const undo of this.undo.splice(0)) undo();
  }

  /** Returns what to give `endScene`. */
  beginScene(scene: Object3D): number {
    const { replaced } = this;
    const mark = this.scalePoints();
    const { backgroundNode, fogNode } = scene as Partial<Scene>;
    const background = nodeBackgroundOf(scene);
    // three draws a node as a sphere, which would cover everything. A plain colour can be a clear.
    if (backgroundNode && background !== 'picture') {
      replaced.replace(scene as Scene, 'backgroundNode', null);
      replaced.replace(scene as Scene, 'background', background);
    }
    if (fogNode && background !== 'picture') {
      if (background) this.fogGoal.value.copy(background);
      else this.renderer.getClearColor(this.fogGoal.value as never);
      this.foggedAlpha.value = background || this.renderer.getClearAlpha() >= 1 ? 1 - this.alphaStep : 1;
      replaced.replace(scene as Scene, 'fogNode', this.uncoveringFog(fogNode));
    }
    return mark;
  }

  endScene(mark: number): void {
    this.replaced.restore(mark);
  }

  /** Points and wide lines take their size from the pixel ratio. Returns what to give `endScene`. */
  scalePoints(): number {
    const { renderer, replaced } = this;
    const { mark } = replaced;
    if (this.pointScale !== 1 && renderer.getPixelRatio !== this.scaledPixelRatio) {
      this.pixelRatio = renderer.getPixelRatio();
      replaced.replace(renderer, 'getPixelRatio', this.scaledPixelRatio);
    }
    return mark;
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

  private wrap(): void {
    const { renderer } = this;
    const backend = renderer.backend as unknown as Backend;
    const isWebGpu = !nativeContext(renderer).gl;
    let isChecked = false;
    this.undo = [
      intercept(backend, 'beginRender', (beginRender) => (context) => {
        if (!isChecked) requirePassInternals(context);
        isChecked = true;
        if (context.clearColor) this.beforeClear(context);
        const clears = context.clearColor || context.clearDepth || context.clearStencil;
        if (clears && context.scissor && isWebGpu && context.renderTarget && context.renderTarget === this.covered)
          this.regionClear.draw(renderer, context, () => beginRender.call(backend, context));
        else beginRender.call(backend, context);
      }),
      intercept(backend, 'clear', (clear) => (color, depth, stencil, context, ...rest) => {
        // The WebGL2 back end calls this from `beginRender` too, with more arguments.
        if (color && !rest.length) this.beforeClear(context);
        clear.call(backend, color, depth, stencil, context, ...rest);
      }),
      ...this.draws.wrap(),
      () => this.regionClear.dispose(),
    ];
  }
}
