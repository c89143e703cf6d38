// Decides which signal a frame is written in, and for which display.
import type { Gamut } from '../../src/color/gamut.js';
import { gamutOf, workingGamut } from '../../src/gpu/color-spaces.js';
import type { Gpu } from '../../src/gpu/gpu.js';
import { cssLimitsToSdr, screenHeadroom, screenIsHdr, screenIsP3 } from '../../src/gpu/canvas/screen.js';
import type { Values } from '../../src/settings/schema.js';
import type { Output } from '../stage.js';
import type { display } from './settings.js';

type Display = Values<typeof display>;

export const blankOutput = (): Output => ({
  signal: 'sdr',
  gamut: 'rec709',
  peakNits: 0,
  sceneToScreen: 'none',
  sdrCurve: 'srgb',
  sdrPeakNits: 0,
  paperWhiteNits: 0,
  reason: '',
});

/** A signal for a display that is assumed, not detected. */
export function fixedOutput(signal: Output['signal'], display: Display, output = blankOutput()): Output {
  const sdr = signal === 'sdr';
  output.signal = signal;
  output.gamut = sdr ? 'rec709' : 'rec2020';
  output.peakNits = sdr ? display.sdrPeakNits : display.hdrPeakNits;
  output.sceneToScreen = sdr ? 'none' : display.sceneToScreen;
  output.sdrCurve = display.sdrCurve;
  output.sdrPeakNits = display.sdrPeakNits;
  output.paperWhiteNits = display.paperWhiteNits;
  return output;
}

function canvasGamut({ gamut }: Display, gpu: Gpu): Gamut {
  if (!gpu.hasColorSpaces) return 'rec709';
  if (gamut !== 'auto') return gamut === 'srgb' ? 'rec709' : 'p3';
  return gamutOf(gpu.outputColorSpace) !== 'rec709' || (workingGamut() !== 'rec709' && screenIsP3()) ? 'p3' : 'rec709';
}

/** What stands in the way of extended output, or ''. */
function obstacle(display: Display, gpu: Gpu): string {
  const hdr = screenIsHdr();
  if (hdr === false) return 'The display is not in HDR mode.';
  if (!gpu.canvasAbility.extended) return gpu.canvasAbility.reason;
  if (!hdr && display.output === 'auto')
    return "A worker cannot see the display. Set display.output to 'extended' if it is HDR.";
  if (cssLimitsToSdr(gpu.canvas)) return "The page's CSS gives the canvas dynamic-range-limit: standard.";
  if (display.hdrPeakNits <= display.sdrPeakNits) return 'display.hdrPeakNits is not above display.sdrPeakNits.';
  return screenHeadroom() > 1 ? '' : 'The display has no headroom at its present brightness.';
}

/** Fills `output` for this frame. */
export function chooseOutput(display: Display, gpu: Gpu, output: Output): void {
  const wanted = display.output;
  const flexible = wanted === 'auto' || wanted === 'extended';
  const blocked = flexible ? obstacle(display, gpu) : '';
  fixedOutput(flexible ? (blocked ? 'sdr' : 'extended') : wanted, display, output);
  output.reason = blocked || (flexible ? 'The display and the canvas can show HDR.' : 'display.output asks for it.');
  if (flexible || wanted === 'sdr') output.gamut = canvasGamut(display, gpu);
  if (output.signal === 'extended') output.peakNits = Math.min(output.peakNits, display.sdrPeakNits * screenHeadroom());
}
