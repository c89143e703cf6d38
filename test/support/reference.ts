import { createSettings } from 'three-hdr-pipeline';
import { fixedOutput } from '../../passes/display-map/output.ts';
import { createDisplayMap, createSceneGrade } from '../../src/color/reference.ts';

/** The CPU's answer: from exposed Rec.709 to nits in the output's primaries. */
export function referenceFor(options, signal = 'sdr', changes = {}) {
  const { grade, display } = createSettings(options);
  const graded = createSceneGrade(grade, display.paperWhiteNits);
  const map = createDisplayMap(display, grade, { ...fixedOutput(signal, display), ...changes });
  return (color) => map(graded(color));
}
