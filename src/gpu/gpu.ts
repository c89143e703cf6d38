// The small interface that every stage draws through. A stage never asks which renderer it is on.
import type { RenderTarget, Texture } from 'three';
import type { Gamut } from '../color/gamut.js';
import type { Kernel } from './kernel.js';

/** A `.frag` file: its name, and its GLSL after that of its includes. */
export interface KernelSource {
  name: string;
  chunks: string[];
}

/** `glow` is R11G11B10 where that can be drawn to; `byte` is RGBA8; `half` and `float` are RGBA. */
export type Format = 'glow' | 'byte' | 'half' | 'float';

/** One compiled variant of a kernel. */
export interface Program {
  draw(target: RenderTarget | null): void;
  dispose(): void;
}

export interface CanvasAbility {
  /** Whether values above 1 reach the screen. */
  extended: boolean;
  /** If not, why not and what to do. */
  reason: string;
}

export interface Gpu {
  readonly backend: 'webgl' | 'webgpu';
  /** Whether the host's targets have their first row at the top of the picture. */
  readonly yDown: boolean;
  /** Whether float targets are missing, so that `Surface` packs its values into RGBA8. */
  readonly packed: boolean;
  /** Changes when the contents of all targets were lost. */
  readonly generation: number;
  readonly canvas: { width: number; height: number };
  readonly canvasAbility: CanvasAbility;
  /** Whether the canvas can be tagged as Display P3. */
  readonly hasColorSpaces: boolean;
  readonly exposure: number;
  readonly outputColorSpace: string;
  /** Whether the renderer clears to a colour that is not opaque. */
  readonly transparent: boolean;
  /** How a perspective camera's depth is stored: projected, or as the logarithm of 1 + z or of z / near. */
  readonly depthEncoding: 'projected' | 'log-1' | 'log-near';

  /** Whether the sampler turns this texture's sRGB into linear light. */
  decodesSrgb(texture: Texture): boolean;
  createTarget(label: string, format: Format, filtered: boolean): RenderTarget;
  compile(kernel: Kernel): Program;
  /** Tells the browser which primaries the canvas holds. */
  tagCanvas(gamut: Gamut): void;
  /** Saves the renderer's state, and sets what the draws need. */
  begin(): void;
  /** Restores the renderer's state. */
  end(): void;
  /** RGBA of a `float` surface's target, row 0 first. */
  read(target: RenderTarget): Promise<Float32Array>;
  dispose(): void;
}
