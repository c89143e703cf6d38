import { DataTexture, FloatType, RGBAFormat } from 'three';
import { EXRExporter } from 'three/addons/exporters/EXRExporter.js';
import { writeGainMapJpeg } from '../../src/capture/gain-map.js';
import { checkEncoding, type HdrEncoding, type Picture } from '../../src/capture/picture.js';
import { writePng } from '../../src/capture/png.js';
import { fixedOutput } from '../../passes/display-map/output.js';
import { convertPrimaries, encode } from '../../passes/encode/encode.js';
import { EVERY_STAGE, type Output, type Stage } from '../../passes/stage.js';
import type { Hdr } from '../../passes/chain/members.js';
import type { Grabber } from './grabber.js';
import { Session } from './session.js';

function onNextFrame<T>(hdr: Hdr, use: (grabber: Grabber) => Promise<T>): Promise<T> {
  const session = new Session(hdr);
  session.chain.frame.stills.add(session);
  return session.next(use).finally(session.close);
}

/** The frame after exposure and the lens. */
const grabUngraded = (hdr: Hdr, signal: Output['signal'], gamut: 'rec709' | 'rec2020'): Promise<Picture> =>
  onNextFrame(hdr, (grabber) => {
    const output = { ...fixedOutput(signal, hdr.settings.display), gamut };
    const ending: object[] = signal === 'linear' ? [] : [convertPrimaries, encode];
    const includes = (stage: Stage): boolean => stage.per !== 'picture' || ending.includes(stage);
    return grabber.grab({ selection: { includes }, output, unmapped: true, dither: false });
  });

/** The next frame as a 16-bit Rec.2020 PNG, mapped for `hdrPeakNits`, whatever the screen shows. */
export async function captureHdrPng(hdr: Hdr, { encoding = 'hdr10' }: { encoding?: HdrEncoding } = {}): Promise<Blob> {
  checkEncoding(encoding);
  const [picture, nits] = await onNextFrame(hdr, (grabber) => grabber.grabMastered(encoding, false));
  return writePng(picture, { encoding, gamut: 'rec2020', nits });
}

/** The next frame as an Ultra HDR JPEG: the SDR picture in any viewer, and the HDR picture in those that can show it. */
export async function captureGainMapJpeg(hdr: Hdr): Promise<Blob> {
  const [sdr, bright] = await onNextFrame(hdr, (grabber) => {
    const { display } = hdr.settings;
    const grab = (output: Output, dither: boolean): Promise<Picture> =>
      grabber.grab({ selection: EVERY_STAGE, output, dither });
    return Promise.all([
      grab({ ...fixedOutput('sdr', display), sdrCurve: 'srgb' }, display.dither),
      grab({ ...fixedOutput('extended', display), gamut: 'rec709' }, false),
    ]);
  });
  return writeGainMapJpeg(sdr, bright);
}

/** The next frame as a grade LUT in `space` receives it: a 16-bit PQ PNG, with no grade, display mapping or UI. */
export async function captureUngradedPng(
  hdr: Hdr,
  { space = 'pq' }: { space?: 'pq' | 'pq-rec2020' } = {},
): Promise<Blob> {
  if (space !== 'pq' && space !== 'pq-rec2020')
    throw new RangeError(`space must be 'pq' or 'pq-rec2020'; got "${space}".`);
  const gamut = space === 'pq' ? 'rec709' : 'rec2020';
  return writePng(await grabUngraded(hdr, 'hdr10', gamut), { encoding: 'hdr10', gamut });
}

/** The next frame as a half-float EXR: exposed scene-linear light in the working colour space, with no grade. */
export async function captureExr(hdr: Hdr): Promise<Blob> {
  const { rgba, width, height } = await grabUngraded(hdr, 'linear', 'rec709');
  const bytes = await new EXRExporter().parse(new DataTexture(rgba, width, height, RGBAFormat, FloatType));
  return new Blob([bytes as Uint8Array<ArrayBuffer>], { type: 'image/x-exr' });
}
