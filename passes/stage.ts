// The contract between the chain and its stages. docs/contributing.md walks through it.
import type { Rgb } from '../src/color/matrix.js';
import type { DisplayVolume } from '../src/color/reference.js';
import type { SdrCurve } from '../src/color/transfer.js';
import type { Gpu, UniformValue } from '../src/gpu/gpu.js';
import type { Linkable } from '../src/gpu/part.js';
import type { ShaderCode } from '../src/gpu/shader.js';
import type { Surface } from '../src/gpu/surface.js';
import { choice, type Schema, type Values } from '../src/settings/schema.js';
import type { Store } from '../src/settings/store.js';
import type { Frame, View } from './frame.js';
import type { Mark } from './marks.js';
import type { Plan } from './plan.js';

/** A setting that several stages share. */
export const quality = {
  /** Raise it for finer bloom and depth of field and a larger baked LUT, at a higher frame cost. */
  quality: choice(['low', 'medium', 'high'], 'medium'),
};

/** The signal that a picture is written in, and the display that it is for. */
export interface Output extends DisplayVolume {
  /** `linear` is the light itself. */
  signal: 'sdr' | 'extended' | 'hdr10' | 'hlg' | 'linear';
  sdrCurve: SdrCurve;
  sdrPeakNits: number;
  paperWhiteNits: number;
  reason: string;
}

/** Which of the stages are to run, if they are on. */
export interface Selection {
  includes(stage: Stage): boolean;
  /** Other settings than the chain's own, for this stage. */
  storeFor?(stage: Stage): Store<Schema> | null;
  /** What is to run in place of the stage's own instance. */
  instanceFor?(stage: Stage): StageInstance<unknown> | null;
  /** Whether the frame ends before the last draw. */
  readonly drawsNothing?: boolean;
  /** The flat background, if the picture comes without it. Its alpha is then the scene's coverage. */
  readonly backgroundTakenOut?: Readonly<Rgb> | null;
}

export const EVERY_STAGE: Selection = { includes: () => true };

/** One full-size picture to make from a frame: for the screen, or for a capture. */
export interface OutputRequest {
  selection: Selection;
  output: Output;
  /** Whether the picture goes to the host, and not to a capture. */
  toHost?: boolean;
  /** Whether to encode the scene's own light, unmapped, as a colourist wants it. */
  unmapped?: boolean;
  dither: boolean;
}

/** What a stage is told. */
export interface Context {
  readonly frame: Frame;
  readonly plan: Plan;
  readonly request: OutputRequest;
  readonly view: View;
  readonly deltaSeconds: number;
  /** The sum of those, since the first frame. */
  readonly seconds: number;
  /** Whether the app has paused since the last frame, so that what moves slowly should jump to its goal. */
  readonly resumed: boolean;
  /** Counts frames. It starts again with each recording. */
  readonly frameNumber: number;
  /** Grows whenever a setting changes. */
  readonly revision: number;
  /** Tells the app's developer, once, of a set-up that the stage cannot serve. */
  readonly warn: (message: string) => void;
  /** The picture so far. A stage links its kernels `after` these, and then pushes its own part of the last draw. */
  readonly parts: Linkable[];
  /**
   * Has the later stages and the last draw read the view's colour from this surface. It must be as large as the view,
   * unpacked, and hold what `fetchDrawn` would give. It is for a stage that is drawn for each view.
   */
  readonly handOn: (color: Surface) => void;
}

/** A part of the last draw that samples the picture as it is just before that part. */
export interface NeighborReader extends Linkable {
  /** Where the chain puts that picture. */
  readonly picture?: { value: UniformValue };
  readonly toneMapped: boolean;
}

/** What a stage carries from frame to frame. A `Feedback` is one. */
export interface StageState {
  readonly settled: boolean;
  /** Resolves when `settled` speaks of the last frame drawn. */
  catchUp(): Promise<void>;
  reset(): void;
}

/** A stage's life on one GPU. Extend `Resources` to get `release` and `dispose`. */
export interface StageInstance<Settings> {
  draw(settings: Settings, context: Context): void;
  readonly state?: StageState;
  /** Called on each frame while the stage is off. */
  release?(): void;
  dispose?(): void;
}

export interface Stage<Settings extends Schema = Schema> {
  /** Its part of `hdr.settings`. Groups of the same name are joined. */
  settings: Settings;
  /**
   * What it is drawn once for. `view`, the default, and `frame` act on the scene's light, which a capture uses again.
   * A `frame` stage serves all views, and sees only the stages that do too. `picture` fits the light to one output.
   */
  per?: 'view' | 'frame' | 'picture';
  /** Whether its parts and kernels read depth.glsl. It stays off where there is no depth, and warns if this gives its name. */
  needsDepth?(settings: Values<Settings>, frame: Frame): boolean | string;
  /** The marks that it reads through marks.glsl. They are drawn, with the depth that they need, only if there are any. */
  needsMarks?: readonly (keyof Mark)[];
  /** Whether it reads `adaptedLuminance`, which is then measured even with a fixed exposure. */
  needsAdaptation?: boolean;
  /** Whether it reads the level of fierce light, which the bloom's bright pass then keeps in alpha. */
  needsFierceLight?: boolean;
  /** Whether it acts on display light that must be linear. */
  needsLinearLight?: boolean;
  /** Whether it is on, but adds no part to this frame. */
  isIdle?(frame: Frame): boolean;
  isOn(settings: Values<Settings>, frame: Frame, plan: Plan): boolean;
  create(gpu: Gpu): StageInstance<Values<Settings>>;
}

/** The places in passes/chain/stages.ts where an opt-in stage can run. */
export type Joint = 'drawn' | 'exposed' | 'focused' | 'glowing';

/** A stage that runs only where an app lists it in `stages`, and weighs nothing elsewhere. */
export interface OptInStage<Settings extends Schema = Schema> extends Stage<Settings> {
  /** Also the name of its group of settings. */
  readonly name: string;
  readonly joinsAt: Joint;
  /** Each entry point adds the code for its renderer. */
  readonly code?: ShaderCode;
  /** In React, where the renderer is known only at run time: loads the stage as `/webgpu` exports it. */
  readonly forWebGpu?: () => Promise<object>;
}

/** The stage as an entry point exports it. Its type shows an app only the settings. */
export function withCode<Settings extends Schema>(
  stage: OptInStage<Settings>,
  code: ShaderCode,
  forWebGpu?: () => Promise<object>,
): { readonly name: string; readonly settings: Settings } {
  const complete: OptInStage<Settings> = { ...stage, code, forWebGpu };
  return complete;
}
