// Has a material's node shader give a mask in place of its colour. three builds a material anew for each context node of
// the renderer, so masks have one of their own.
import { context, Discard, Fn, select, uniform, vec4 } from 'three/tsl';
import { Vector4, type Node, type WebGPURenderer } from 'three/webgpu';
import { intercept } from '../intercept.js';
import { Cover } from '../masked-objects.js';

type ContextNode = WebGPURenderer['contextNode'];

interface Builder {
  observer: { hasNode: boolean };
  build(): unknown;
  addFlow(stage: string, stack: { outputNode: Node }): unknown;
}

export class NodeMasks {
  /** As `MaskedObjects.maskOf` gives it, and one of `Cover`. Set them before each draw. */
  readonly mask = uniform(new Vector4());
  readonly cover = uniform(0);
  private readonly contexts = new WeakMap<ContextNode, ContextNode>();
  private readonly appContexts = new WeakMap<ContextNode, ContextNode>();

  constructor(private readonly renderer: WebGPURenderer) {}

  /** The context node for a draw that gives a mask, or for one that does not. */
  contextFor(givesMask: boolean): ContextNode {
    const { contextNode } = this.renderer;
    const own = this.appContexts.get(contextNode) ?? contextNode;
    if (!givesMask) return own;
    if (!this.contexts.has(own)) {
      const forMasks = context({ ...(own.value as object) }) as ContextNode;
      this.contexts.set(own, forMasks);
      this.appContexts.set(forMasks, own);
    }
    return this.contexts.get(own) as ContextNode;
  }

  /** Returns the function that takes the wrapper off. */
  wrap(): () => void {
    const { renderer } = this;
    const backend = renderer.backend as unknown as { createNodeBuilder(...parts: unknown[]): Builder };
    return intercept(backend, 'createNodeBuilder', (create) => (...parts) => {
      const builder = create.apply(backend, parts);
      if (this.appContexts.has(renderer.contextNode)) this.extend(builder);
      return builder;
    });
  }

  private extend(builder: Builder): void {
    intercept(builder, 'addFlow', (addFlow) => (stage, stack) => {
      if (stage === 'fragment') stack.outputNode = this.maskOf(stack.outputNode);
      return addFlow.call(builder, stage, stack);
    });
    intercept(builder, 'build', (build) => () => {
      const result = build.call(builder);
      // Or three would not send the uniforms again while the material stays the same.
      builder.observer.hasNode = true;
      return result;
    });
  }

  private maskOf(result: Node): Node {
    const { mask, cover } = this;
    return Fn(() => {
      const own = vec4(result as Node<'vec4'>).toVar();
      const light = select(cover.equal(Cover.light), own.r.max(own.g).max(own.b), 1);
      const coverage = select(cover.equal(Cover.all), 1, own.a.mul(light).min(1)).toVar();
      Discard(coverage.lessThanEqual(mask.w));
      return vec4(mask.xyz, coverage);
    })();
  }
}
