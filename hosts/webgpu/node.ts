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
import { chainOf, withHdr, type Hdr } from '../../passes/chain/members.js';
import { precompile } from '../../passes/chain/precompile.js';
import type { HdrChanges, HdrOptions, HdrSettings, HdrStages } from '../../passes/chain/settings.js';
import type { Source } from '../../passes/frame.js';
import { aroundScenePass, outputSettingsOf, takeOverOutput, updateFirst } from '../../src/gpu/node/internals.js';
import type { NodePatch } from '../../src/gpu/node/node-patch.js';
import { ALPHA_STEP, Clear, FAINT_ALPHA_STEP } from '../../src/gpu/scene-patch.js';
import { NodeChain } from './node-chain.js';

const NO_HEADSET = 'a RenderPipeline cannot draw to a headset. For WebXR, use HdrPipeline in place of hdr().';

/** The first `pass()` that a node is made from. */
function findScenePass(node: Node, seen = new Set<Node>()): PassNode | undefined {
  if ('isPassNode' in node) return node as PassNode;
  seen.add(node);
  for (const child of node.getChildren()) {
    const found = seen.has(child) ? undefined : findScenePass(child, seen);
    if (found) return found;
  }
}

/** Written out, as the inferred type would not reach the declaration files whole. */
const Base: abstract new (chain: object, type: 'vec4') => Node<'vec4'> & Hdr = /* @__PURE__ */ withHdr(Node<'vec4'>);

/** The whole chain as a TSL node. Its value is the finished signal, so only the likes of FXAA should follow it. */
export class HdrNode<Stages extends HdrStages = HdrStages> extends Base {
  declare readonly settings: HdrSettings<Stages>;
  /** Called if the GPU device is lost. Nothing more is drawn: make a new renderer and pipeline. */
  onDeviceLost: ((message: string) => void) | null = null;
  /** @internal Keeps Vue from wrapping it in a proxy, which could not reach the private fields. */
  readonly __v_skip = true;
  readonly #chain = chainOf<NodeChain>(this);
  readonly #input: TextureNode;
  readonly #ownsInput: boolean;
  readonly #scenePass?: PassNode;
  readonly #target = new RenderTarget(1, 1, { type: HalfFloatType, depthBuffer: false });
  readonly #source = {} as Source;
  readonly #clear = new Clear();
  /** Whether the input is the scene pass's own picture. */
  readonly #isUntouched: boolean;
  #outputSettings?: ReturnType<typeof outputSettingsOf>;
  #giveBack?: () => void;
  #stopWatching?: () => void;

  /** @internal */
  constructor(input: Node, settings?: HdrOptions, scenePass?: PassNode) {
    super(new NodeChain(settings), 'vec4');
    if (!input?.isNode) throw new TypeError('hdr() takes a node, such as pass(scene, camera). Settings come second.');
    this.#chain.onLost = (message) => this.onDeviceLost?.(message);
    this.#input = (input as Partial<PassNode>).getTextureNode?.() ?? (convertToTexture(input) as TextureNode);
    this.#ownsInput = this.#input !== input && 'isRTTNode' in this.#input;
    this.#scenePass = scenePass ?? findScenePass(input);
    this.#isUntouched = this.#input === this.#scenePass?.getTextureNode();
    this.#target.texture.name = 'hdr.output';
    this.updateBeforeType = NodeUpdateType.FRAME;
  }

  override setup(builder: NodeBuilder): Node {
    const chain = this.#chain;
    const renderer = builder.renderer as WebGPURenderer;
    const scenePass = this.#scenePass;
    this.#giveBack = takeOverOutput(builder) ?? this.#giveBack;
    this.#outputSettings = outputSettingsOf(builder);
    if (chain.connect(renderer).packs('half')) this.#target.texture.type = UnsignedByteType;
    if (scenePass) this.#stopWatching ??= this.#writeCoverage(scenePass);
    updateFirst(builder, this, this.#input);
    return texture(this.#target.texture, uv());
  }

  override updateBefore(nodeFrame: NodeFrame): undefined {
    const renderer = nodeFrame.renderer as WebGPURenderer;
    const chain = this.#chain;
    const color = this.#input.value;
    const scenePass = this.#scenePass;
    const { width, height } = renderer.domElement;
    if (renderer.xr.isPresenting) chain.warnOnce(NO_HEADSET);
    this.#target.setSize(Math.max(width, 1), Math.max(height, 1));
    const source = this.#source;
    source.texture = color;
    source.width = color.width;
    source.height = color.height;
    source.samples = scenePass?.renderTarget.samples ?? 0;
    chain.frame.from(source).output = this.#target;
    chain.frame.depth = scenePass?.renderTarget.depthTexture ?? null;
    chain.frame.scene = scenePass?.scene ?? null;
    chain.frame.addViews((chain.frame.camera = scenePass?.camera ?? null), true);
    chain.run(renderer, this.#clear, this.#isUntouched, this.#outputSettings ?? renderer);
  }

  /** Compiles the shaders of the scene and of the pipeline in the background. With `settings`, also those that they would need. */
  async compileAsync(pipeline: RenderPipeline, settings?: HdrChanges<Stages>): Promise<void> {
    if (!pipeline?.renderer) throw new TypeError("compileAsync takes the node's RenderPipeline. Settings come second.");
    const renderer = (await pipeline.renderer.init()) as WebGPURenderer;
    await precompile(this.#chain, this.#chain.connect(renderer), () => pipeline.render(), settings);
  }

  override dispose(): void {
    super.dispose();
    Node.prototype.dispose.call(this);
    this.#target.dispose();
    if (this.#ownsInput) this.#input.dispose();
    this.#giveBack?.();
    this.#stopWatching?.();
    this.#giveBack = this.#stopWatching = undefined;
  }

  #writeCoverage(scenePass: PassNode): () => void {
    const patch = this.#chain.patch as NodePatch;
    let replaced = 0;
    const begin = (): void => {
      patch.covered = scenePass.renderTarget;
      patch.alphaStep = this.#isUntouched ? ALPHA_STEP : FAINT_ALPHA_STEP;
      patch.keepsCanvasAlpha = this.#chain.store.values.display.mapper === 'renderer';
      patch.coveredClear.target = null;
      replaced = patch.beginScene(scenePass.scene);
    };
    return aroundScenePass(scenePass, begin, () => {
      patch.endScene(replaced);
      patch.covered = null;
      patch.keepsCanvasAlpha = false;
      this.#clear.copy(patch.coveredClear);
    });
  }
}

/**
 * The whole chain for a `RenderPipeline`. `input` is a `pass()`, or any node made from one. Depth of field takes
 * its depth and camera from the first `pass()` found in it, or from `scenePass`.
 */
export const hdr = <Stages extends HdrStages = HdrStages>(
  input: Node,
  settings?: HdrOptions<Stages>,
  scenePass?: PassNode,
): HdrNode<Stages> => new HdrNode<Stages>(input, settings, scenePass);
