import { convertToTexture, texture, uv } from 'three/tsl';
import {
  HalfFloatType,
  NodeUpdateType,
  RenderTarget,
  UnsignedByteType,
  Node,
  type NodeBuilder,
  type NodeFrame,
  type PassNode,
  type RenderPipeline,
  type TextureNode,
  type WebGPURenderer,
} from 'three/webgpu';
import type { HdrOptions, HdrSettings } from '../settings.js';
import type { Hdr, HdrStatus } from '../status.js';
import { chains } from './chains.js';
import { NodeChain } from './node-chain.js';

interface PipelineContext {
  renderPipeline?: RenderPipeline;
  onAfterPipelineCallbacks?: (() => void)[];
  outputColorSpace?: string;
}

type Builder = NodeBuilder & { getNodeProperties(node: Node): Record<string, Node> };

/** The first `pass()` that a node is made from. */
function findScenePass(node: Node, seen = new Set<Node>()): PassNode | undefined {
  if ('isPassNode' in node) return node as PassNode;
  seen.add(node);
  for (const child of node.getChildren()) {
    const found = seen.has(child) ? undefined : findScenePass(child, seen);
    if (found) return found;
  }
}

/** The whole chain as a TSL node. Its value is the finished signal, so only the likes of FXAA should follow it. */
export class HdrNode extends Node<'vec4'> implements Hdr {
  readonly settings: HdrSettings;
  /** Called if the GPU device is lost. Nothing more is drawn: make a new renderer and pipeline. */
  onDeviceLost: ((message: string) => void) | null = null;
  readonly #chain: NodeChain;
  readonly #input: TextureNode;
  readonly #ownsInput: boolean;
  readonly #scenePass?: PassNode;
  readonly #target = new RenderTarget(1, 1, { type: HalfFloatType, depthBuffer: false });
  #outputColorSpace?: string;
  #takenOver?: RenderPipeline;

  /** @internal */
  constructor(input: Node, settings?: HdrOptions, scenePass?: PassNode) {
    super('vec4');
    if (!input?.isNode) throw new TypeError('hdr() takes a node, such as pass(scene, camera). Settings come second.');
    this.#chain = new NodeChain(settings, (message) => this.onDeviceLost?.(message));
    this.settings = this.#chain.store.live;
    chains.set(this, this.#chain);
    this.#input = (input as Partial<PassNode>).getTextureNode?.() ?? (convertToTexture(input) as TextureNode);
    this.#ownsInput = this.#input !== input && 'isRTTNode' in this.#input;
    this.#scenePass = scenePass ?? findScenePass(input);
    this.#target.texture.name = 'hdr.output';
    this.updateBeforeType = NodeUpdateType.FRAME;
  }

  get status(): HdrStatus {
    return this.#chain.status;
  }

  override setup(builder: NodeBuilder): Node {
    const context = builder.context as PipelineContext;
    const pipeline = context.renderPipeline;
    if (pipeline?.outputColorTransform) {
      // The pipeline would tone map and encode a second time. It is too late for this draw, so it draws again.
      this.#takenOver = Object.assign(pipeline, { outputColorTransform: false, needsUpdate: true });
      context.onAfterPipelineCallbacks?.push(() => pipeline.render());
    }
    this.#outputColorSpace = context.outputColorSpace;
    if (this.#chain.connect(builder.renderer as WebGPURenderer).packed) this.#target.texture.type = UnsignedByteType;
    // As a property of this node, the input is updated before it.
    (builder as Builder).getNodeProperties(this).input = this.#input;
    return texture(this.#target.texture, uv());
  }

  override updateBefore(nodeFrame: NodeFrame): undefined {
    const renderer = nodeFrame.renderer as WebGPURenderer;
    const { frame } = this.#chain;
    const color = this.#input.value;
    const scenePass = this.#scenePass;
    const { width, height } = renderer.domElement;
    this.#target.setSize(Math.max(width, 1), Math.max(height, 1));
    frame.color = color;
    frame.width = color.width;
    frame.height = color.height;
    frame.depth = scenePass?.renderTarget.depthTexture ?? null;
    frame.camera = scenePass?.camera ?? null;
    frame.output = this.#target;
    this.#chain.run(renderer, scenePass?.scene, this.#outputColorSpace ?? renderer.outputColorSpace);
  }

  reset(): void {
    this.#chain.reset();
  }

  override dispose(): void {
    super.dispose();
    this.#chain.dispose();
    this.#target.dispose();
    if (this.#ownsInput) this.#input.dispose();
    if (this.#takenOver) Object.assign(this.#takenOver, { outputColorTransform: true, needsUpdate: true });
    this.#takenOver = undefined;
  }
}

/**
 * The whole chain for a `RenderPipeline`. `input` is a `pass()`, or any node made from one. Depth of field takes
 * its depth and camera from the first `pass()` found in it, or from `scenePass`.
 */
export const hdr = (input: Node, settings?: HdrOptions, scenePass?: PassNode): HdrNode =>
  new HdrNode(input, settings, scenePass);
