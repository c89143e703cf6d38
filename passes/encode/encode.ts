import { gamutToGamut } from '../../src/color/gamut.js';
import { hlgGamma, PQ_PEAK_NITS, screenGamma } from '../../src/color/transfer.js';
import { gamutOf } from '../../src/gpu/color-spaces.js';
import type { Gpu } from '../../src/gpu/gpu.js';
import { Part } from '../../src/gpu/part.js';
import type { Context, Stage } from '../stage.js';
import convertShader from './convert.glsl';
import { curveOf } from './curves.js';
import encodeShader from './encode.glsl';
import { ui } from './settings.js';
import uiShader from './ui.glsl';

// The output that it encodes is chosen by `display`.
const settings = { display: {}, ui };

/** One code of each signal. The float signals need no dither. */
const CODE = { sdr: 1 / 255, extended: 0, hdr10: 1 / 1023, hlg: 1 / 1023, linear: 0 };

class Encode {
  private readonly signal = new Part(encodeShader);

  constructor(private readonly gpu: Gpu) {}

  draw(_: unknown, context: Context): void {
    const { signal, gpu } = this;
    const { request, frame, plan, parts } = context;
    const { output, toHost = false } = request;
    const hlg = output.signal === 'hlg';
    // An app that asks three for linear output gets it from us too.
    const plain = toHost && curveOf(output) === 'srgb' && frame.outputIsLinear;
    const hostEncodesFrom = toHost ? frame.hostEncodesFrom : null;
    signal
      .option('CURVE', plain || plan.bakesCodes ? 'linear' : curveOf(output))
      .set('curveScale', output.sdrPeakNits / (hlg ? output.peakNits : PQ_PEAK_NITS))
      .set('curveExponent', hlg ? 1 / hlgGamma(output.peakNits) - 1 : 1 / screenGamma(output.sdrCurve))
      .set('ditherStep', request.dither ? 0.98 * CODE[output.signal] : 0)
      .option('BOUNDED', CODE[output.signal] > 0)
      .option('STRAIGHT_OUTPUT', toHost && frame.outputIsStraight)
      .option('HOST_ENCODES', !!hostEncodesFrom);
    if (hostEncodesFrom) signal.matrix('toHost', gamutToGamut(gamutOf(gpu.outputColorSpace), hostEncodesFrom));
    parts.push(signal);
  }
}

/** Takes display light, and gives it with the UI texture on top. */
export const addUi: Stage<typeof settings> = {
  settings,
  per: 'picture',
  needsLinearLight: true,
  isOn: ({ ui }) => !!ui.texture,
  create(gpu) {
    const part = new Part(uiShader);
    return {
      draw({ ui: { texture, rect, nits } }, { request: { output }, parts }) {
        if (!texture) return;
        part
          .texture('uiTexture', texture)
          .option('UI_CURVE', curveOf(output))
          .option('UI_DECODED', gpu.decodesSrgb(texture))
          .option('UI_PREMULTIPLIED', texture.premultiplyAlpha)
          .option('UI_IS_TARGET', texture.isRenderTargetTexture)
          .set('uiGamma', screenGamma(output.sdrCurve))
          .set('uiLow', rect[0], 1 - rect[1] - rect[3])
          .set('uiHigh', rect[0] + rect[2], 1 - rect[1])
          .set('uiGain', output.signal === 'sdr' ? 1 : Math.min(nits, output.peakNits) / output.sdrPeakNits)
          .matrix('uiToDisplay', gamutToGamut('rec709', output.gamut));
        parts.push(part);
      },
      release: () => void part.texture('uiTexture', null),
    };
  },
};

/** Takes display light, and gives it in the primaries of the output. */
export const convertPrimaries: Stage<Record<never, never>> = {
  settings: {},
  per: 'picture',
  isOn: () => true,
  create() {
    const part = new Part(convertShader);
    return {
      draw(_, { parts, plan: { mappedGamut }, request: { output, unmapped } }) {
        const scale = unmapped ? output.paperWhiteNits / output.sdrPeakNits : 1;
        if (unmapped || mappedGamut !== output.gamut)
          parts.push(part.matrix('conversion', gamutToGamut(mappedGamut, output.gamut), scale));
      },
    };
  },
};

/** Takes display light, and gives the dithered signal. */
export const encode: Stage<typeof settings> = {
  settings,
  per: 'picture',
  isOn: () => true,
  create: (gpu) => new Encode(gpu),
};
