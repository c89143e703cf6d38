// LUT files for a grading tool, computed on the CPU.
import {
  decodeLutSpace,
  encodeLutSpace,
  isLegacy,
  SCENE_LUT_SPACES,
  type LutSpace,
  type SceneLutSpace,
} from '../../src/color/lut-space.js';
import { mapRgb } from '../../src/color/matrix.js';
import { createDisplayMap, createSceneGrade } from '../../src/color/reference.js';
import { linearToSdr, nitsToPq } from '../../src/color/transfer.js';
import { writeCube } from '../../src/lut/write.js';
import { fixedOutput } from '../display-map/output.js';
import { createSettings, type HdrOptions } from './settings.js';

export interface LutExportOptions {
  /** Nodes along each axis. Default 33; 65 for a view LUT. */
  size?: number;
  /** The encoding of the LUT's input. Default `'pq'`. */
  space?: SceneLutSpace;
  title?: string;
}

function sceneSpace({ space = 'pq' }: LutExportOptions): LutSpace {
  if (SCENE_LUT_SPACES.includes(space)) return space;
  throw new RangeError(`An exported LUT's space must be one of '${SCENE_LUT_SPACES.join("', '")}'; got "${space}".`);
}

/** A `.cube` that changes nothing. */
export function exportIdentityLut(options: LutExportOptions = {}): string {
  const { size = 33, title = 'Identity' } = options;
  return writeCube({ size, title, space: sceneSpace(options), note: 'Changes nothing.' }, (codes) => codes);
}

/** The live grade and the LUTs as one `.cube`. Loaded into `grade.lut` over a neutral grade, it gives the same picture. */
export function exportGradeLut(settings: HdrOptions, options: LutExportOptions = {}): string {
  const { grade, display } = createSettings(settings);
  const { size = 33, title = 'Grade' } = options;
  const space = sceneSpace(options);
  if (grade.intensity > 0 && ((isLegacy(grade.lut) && grade.fade < 1) || (isLegacy(grade.nextLut) && grade.fade > 0))) {
    throw new Error(
      'A legacy sRGB LUT, like a camera LUT, gives a finished picture, so a grade LUT cannot hold it. Export a view LUT.',
    );
  }
  const white = display.paperWhiteNits;
  const apply = createSceneGrade(grade, white);
  return writeCube({ size, title, space, note: `A grade for paper white at ${white} nits.` }, (codes) =>
    encodeLutSpace(apply(decodeLutSpace(codes, space, white)), space, white),
  );
}

/** The display mapping as a `.cube`, with any legacy LUT: from graded light to the SDR or HDR10 signal. */
export function exportViewLut(
  settings: HdrOptions,
  options: LutExportOptions & { output?: 'sdr' | 'hdr10' } = {},
): string {
  const { grade, display } = createSettings(settings);
  const { size = 65, title = 'View', output = 'sdr' } = options;
  if (output !== 'sdr' && output !== 'hdr10') throw new RangeError(`A view LUT's output must be 'sdr' or 'hdr10'.`);
  if (display.mapper === 'renderer')
    throw new RangeError(
      "A view LUT cannot follow the renderer. Set display.mapper to the curve that it uses, such as 'aces'.",
    );
  const space = sceneSpace(options);
  const volume = fixedOutput(output, display);
  const map = createDisplayMap(display, grade, volume);
  const encode = (nits: number): number =>
    output === 'sdr' ? linearToSdr(nits / display.sdrPeakNits, display.sdrCurve) : nitsToPq(nits);
  return writeCube({ size, title, note: `From ${space} to ${output}, peak ${volume.peakNits} nits.` }, (codes) =>
    mapRgb(map(decodeLutSpace(codes, space, display.paperWhiteNits)), encode),
  );
}
