// The contract between the chain and its stages. docs/contributing.md walks through it.
import type { Gamut } from '../src/color/gamut.js';
import type { Rgb } from '../src/color/matrix.js';
import type { DisplayVolume } from '../src/color/reference.js';
import type { SdrCurve } from '../src/color/transfer.js';
import type { Feedback } from '../src/gpu/feedback.js';
import type { Gpu, UniformValue } from '../src/gpu/gpu.js';
import type { Linkable } from '../src/gpu/part.js';
import { choice, type Schema, type Values } from '../src/settings/schema.js';
import type { Frame, View } from './frame.js';
import type { Mark } from './marks.js';

/** The single passes. `HdrPass` runs them all, and `effects`, which have no pass of their own. */
export const PASSES = ['exposure', 'depthOfField', 'bloom', 'effects', 'grade', 'display', 'encode'] as const;
export type PassName = (typeof PASSES)[number];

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

/** One full-size picture to make from a frame: for the screen, or for a capture. */
export interface OutputRequest {
  passes: readonly PassName[];
  output: Output;
  /** Whether to encode the scene's own light, unmapped, as a colourist wants it. */
  unmapped?: boolean;
  dither: boolean;
}

/** What a stage is told, and what it hands on to the next. */
export interface Context {
  readonly frame: Frame;
  readonly request: OutputRequest;
  readonly view: View;
  /** Whether the picture goes to the host, and not to a capture. */
  readonly toHost: boolean;
  readonly deltaSeconds: number;
  /** Whether the app has paused since the last frame, so that what moves slowly should jump to its goal. */
  readonly resumed: boolean;
  /** Whether a stage that is on reads `adaptedLuminance`. */
  readonly needsAdaptation: boolean;
  /** Counts frames. It starts again with each recording. */
  readonly frameNumber: number;
  /** Grows whenever a setting changes. */
  readonly revision: number;
  /** Tells the app's developer, once, of a set-up that the stage cannot serve. */
  readonly warn: (message: string) => void;
  /** The picture so far. A stage links its kernels `after` these, and then pushes its own part of the last draw. */
  readonly parts: Linkable[];
  /** Whether alpha varies over the picture so far. */
  seeThrough: boolean;
  /** The primaries of the picture so far. */
  gamut: Gamut;
  /** Whether a part extends any slot of looks.glsl, and whether one extends `displayLook`. */
  hasLooks: boolean;
  hasDisplayLooks: boolean;
  /** Whether no stage after the tone mapper needs linear light, and whether that has then applied the sRGB curve. */
  readonly mayEncodeEarly: boolean;
  isEncoded: boolean;
  /** The flat background, while it is kept out of the picture. A grade hands on another colour. */
  background: Readonly<Rgb> | null;
  /** That background as it was put back, before any grade. */
  restored: Readonly<Rgb> | null;
}

/** A part of the last draw that samples the picture as it is just before that part. */
export interface NeighborReader extends Linkable {
  /** Where the chain puts that picture. */
  readonly picture?: { value: UniformValue };
  readonly toneMapped: boolean;
}

/** A stage's life on one GPU. Extend `Resources` to get `release` and `dispose`. */
export interface StageInstance<Settings> {
  draw(settings: Settings, context: Context): void;
  /** What it carries from frame to frame. */
  readonly state?: Feedback;
  /** Called on each frame while the stage is off. */
  release?(): void;
  dispose?(): void;
}

export interface Stage<Settings extends Schema = Schema> {
  /** Its part of `hdr.settings`. Groups of the same name are joined. */
  settings: Settings;
  /** The single pass that runs it. With none, every pass asks `isOn`. */
  pass?: PassName;
  /**
   * What it is drawn once for. `view`, the default, and `frame` act on the scene's light, which a capture uses again.
   * A `frame` stage serves all views, and sees only the stages that do too. `picture` fits the light to one output.
   */
  per?: 'view' | 'frame' | 'picture';
  /** Whether it reads the settings of an earlier `GradePass`, where there is one. */
  followsGrade?: boolean;
  /** Whether its parts and kernels read depth.glsl. It stays off where there is no depth, and warns if this gives its name. */
  needsDepth?(settings: Values<Settings>): boolean | string;
  /** The marks that it reads through marks.glsl. They are drawn, with the depth that they need, only if there are any. */
  needsMarks?: readonly (keyof Mark)[];
  /** Whether it reads `adaptedLuminance`, which is then measured even with a fixed exposure. */
  needsAdaptation?: boolean;
  /** Whether it acts on display light that must be linear. */
  needsLinearLight?: boolean;
  isOn(settings: Values<Settings>, frame: Frame, request: OutputRequest): boolean;
  create(gpu: Gpu): StageInstance<Values<Settings>>;
}
