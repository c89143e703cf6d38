// The small interface that every stage draws through. A stage never asks which renderer it is on.
import type {
  Camera,
  Material,
  Matrix3,
  Matrix4,
  Object3D,
  RenderTarget,
  Texture,
  Vector2,
  Vector3,
  Vector4,
} from 'three';
import type { Gamut } from '../color/gamut.js';
import type { CanvasAbility } from './canvas-ability.js';
import type { MaskedObjects } from './masked-objects.js';
import type { ShaderLibrary } from './shader-library.js';
import type { ImportedCode, Shader } from './shader.js';

/** `glow` is R11G11B10 where that can be drawn to; `byte` is RGBA8; `half` and `float` are RGBA. */
export type Format = 'glow' | 'byte' | 'half' | 'float';

export type UniformValue = number | Vector2 | Vector3 | Vector4 | Matrix3 | Matrix4 | Texture | null;
export type Uniforms = Record<string, { value: UniformValue }>;
export type Options = Record<string, boolean | string>;

export interface Size {
  width: number;
  height: number;
}

/** A rectangle, from the bottom left. */
export interface Area extends Size {
  x: number;
  y: number;
}

/** A kernel with its parts, and one value for each option. */
export interface Linked {
  name: string;
  files: Shader[];
  uniforms: Uniforms;
  options: Options;
  /** Whether it draws sprites, which are added up, in place of one square. */
  scatters: boolean;
  /** The functions that extend a slot, in order. */
  stepsOf(slot: string): string[];
}

export interface Program {
  /** With `replacesAll`, what the target held need not be kept. Returns false if the program is still compiling. */
  draw(target: RenderTarget | null, replacesAll: boolean, count: number): boolean;
  dispose(): void;
}

/** An app's effect, in either language. */
export interface EffectCode {
  glsl?: string;
  node?(color: never, uv: never, colorAt: never, inputs: never): unknown;
  uniforms?: Record<string, { value: unknown }>;
  readsNeighbors?: boolean;
  readsDepth?: boolean;
}

/**
 * How far a frame goes that is run to compile it. With `link`, nothing is drawn. With `touch`, scenes are drawn off
 * screen, and each kernel to one pixel, as drivers finish a program at its first draw. With `fill`, our own targets are
 * drawn in full.
 */
export type CompileRound = 'link' | 'touch' | 'fill';

export interface Gpu {
  readonly backend: 'webgl' | 'webgpu';
  /** Whether the host's targets have their first row at the top of the picture. */
  readonly yDown: boolean;
  /** Changes when the contents of all targets were lost. */
  readonly generation: number;
  readonly canvas: HTMLCanvasElement | OffscreenCanvas;
  readonly canvasAbility: CanvasAbility;
  /** Whether the canvas can be tagged as Display P3. */
  readonly hasColorSpaces: boolean;
  /** The renderer's own `toneMapping`, `toneMappingExposure` and `outputColorSpace`. */
  readonly toneMapping: number;
  readonly exposure: number;
  readonly outputColorSpace: string;
  /** How a perspective camera's depth is stored: projected, or as the logarithm of 1 + z or of z / near. */
  readonly depthEncoding: 'projected' | 'log-1' | 'log-near';
  readonly maxTextureSize: number;
  /** Whether a half float that overflows is stored as a NaN, so that the two cannot be told apart. */
  readonly overflowsToNan: boolean;
  /** Whether a kernel can read a depth texture that holds a stencil too. */
  readonly readsDepthBesideStencil: boolean;
  readonly shaders: ShaderLibrary<unknown>;
  /** Whether this frame is one of `compileFrame`, on this renderer. */
  readonly onlyCompiles: boolean;
  /** The layer of an array target that kernels draw to. */
  layer: number;

  /** Whether this format cannot be drawn to, so that `Surface` packs its values into RGBA8. */
  packs(format: 'half' | 'float'): boolean;
  /** The pixels that a draw to this target, or to the canvas, covers. The object is used again. */
  viewportSize(target: RenderTarget | null): Readonly<Size>;
  /** Whether the sampler turns this texture's sRGB into linear light. */
  decodesSrgb(texture: Texture): boolean;
  createTarget(label: string, format: Format, filtered: boolean): RenderTarget;
  compile(linked: Linked): Program;
  /** Checks an app's effect, and makes a function of this name from it. `fail` is told why, if it cannot be used. */
  importEffect(name: string, code: EffectCode, fail: (cause: string) => void): ImportedCode;
  /** Runs a frame that shows nothing, so that its programs are ready for one that does. */
  compileFrame(drawFrame: () => void, round: CompileRound): Promise<unknown>;
  /** A target with a depth texture, for `drawScene`. */
  createSceneTarget(label: string, format: Format, samples: number, stencil: boolean): RenderTarget;
  /**
   * Draws objects over what the target holds, or with `clear` over nothing. It leaves shadow maps as they are. With
   * `masks`, whose scene this is, each object gives its mask in place of its colour.
   */
  drawScene(scene: Object3D, camera: Camera, target: RenderTarget, clear: boolean, masks?: MaskedObjects): void;
  /** Tells `see` of each object that the renderer draws, until the result is called. */
  watchDraws(see: (object: Object3D, material: Material) => void): () => void;
  /** For a draw that another will follow on the same multisampled target. Call the result, if any, after it. */
  keepSamples(): (() => void) | undefined;
  /** Tells the browser which primaries the canvas holds. */
  tagCanvas(gamut: Gamut): void;
  /** Saves the renderer's state, and sets what the draws need. */
  begin(): void;
  /** Restores the renderer's state. */
  end(): void;
  /** RGBA of a `float` or `byte` target, row 0 first. It never stalls a frame. */
  read(target: RenderTarget): Promise<Float32Array>;
  dispose(): void;
}
