import { gamutToGamut, type Gamut } from '../../src/color/gamut.js';
import { hlgGamma, PQ_PEAK_NITS, screenGamma } from '../../src/color/transfer.js';
import { gamutOf } from '../../src/gpu/color-spaces.js';
import type { Gpu } from '../../src/gpu/gpu.js';
import type { Kernel } from '../../src/gpu/kernel.js';
import type { Output } from '../display-map/output.js';
import type { HdrSettings } from '../settings.js';

/** The branch of `toSignal` in signal.glsl. */
const CURVES = { srgb: 0, extended: 0, rec709: 1, bt1886: 2, gamma22: 2, hdr10: 3, hlg: 4, linear: 5 };

/** One code of each signal. The float signals need no dither. */
const CODE = { sdr: 1 / 255, extended: 0, hdr10: 1 / 1023, hlg: 1 / 1023, linear: 0 };

/** Sets the inputs of encode.glsl, less those of the UI. */
export function bindEncode(
  kernel: Kernel,
  { display }: HdrSettings,
  { signal, peakNits }: Output,
  dither: boolean,
): void {
  kernel.option('CURVE', CURVES[signal === 'sdr' ? display.sdrCurve : signal]);
  kernel.set('ditherStep', dither ? 0.98 * CODE[signal] : 0);
  if (signal === 'hlg') kernel.set('curveTerms', display.sdrPeakNits / peakNits, 1 / hlgGamma(peakNits) - 1);
  else kernel.set('curveTerms', display.sdrPeakNits / PQ_PEAK_NITS, 1 / screenGamma(display.sdrCurve));
}

/** Undoes in advance the encoding that the host will apply, if any. */
export function bindHandOver(kernel: Kernel, gpu: Gpu, hostEncodesFrom: Gamut | null): void {
  kernel.option('HOST_ENCODES', hostEncodesFrom !== null);
  if (hostEncodesFrom) kernel.matrix('toHost', gamutToGamut(gamutOf(gpu.outputColorSpace), hostEncodesFrom));
}

/** Sets the inputs of ui.glsl. */
export function bindUi(kernel: Kernel, gpu: Gpu, { ui, display }: HdrSettings, output: Output): void {
  const { texture, rect } = ui;
  kernel.texture('uiTexture', texture);
  if (!texture) return;
  kernel
    .option('UI_DECODED', gpu.decodesSrgb(texture))
    .option('UI_PREMULTIPLIED', texture.premultiplyAlpha)
    .option('UI_IS_TARGET', texture.isRenderTargetTexture)
    .set('uiBounds', rect[0], 1 - rect[1] - rect[3], rect[0] + rect[2], 1 - rect[1])
    .set('uiGain', output.signal === 'sdr' ? 1 : Math.min(ui.nits, output.peakNits) / display.sdrPeakNits)
    .matrix('uiToDisplay', gamutToGamut('rec709', output.gamut));
}
