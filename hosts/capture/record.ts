import { checkEncoding, type HdrEncoding, type Mastering, type Picture } from '../../src/capture/picture.js';
import { openVideo, type VideoWriter } from '../../src/capture/video.js';
import type { Hdr } from '../../passes/chain/members.js';
import { Session } from './session.js';

export interface HdrVideoOptions {
  seconds: number;
  /** Poses the scene at this time, and draws one frame. Stop the app's own loop while recording. */
  render(timeSeconds: number, deltaSeconds: number): void | Promise<void>;
  /** Default 30. */
  framesPerSecond?: number;
  /** Default `'hdr10'`. */
  encoding?: HdrEncoding;
  /** Default: 0.4 bits a pixel. */
  bitsPerSecond?: number;
  /** Called after each frame with the fraction done, from 0 to 1. */
  onProgress?(fraction: number): void;
  /** Cancels the recording, which then rejects. */
  signal?: AbortSignal;
}

/** Records a 10-bit Rec.2020 WebM at a fixed time step, so that a slow machine gives a smooth film. */
export async function recordHdrVideo(hdr: Hdr, options: HdrVideoOptions): Promise<Blob> {
  const { seconds, render, framesPerSecond = 30, encoding = 'hdr10', onProgress, signal } = options;
  for (const [name, value] of Object.entries({ seconds, framesPerSecond, bitsPerSecond: options.bitsPerSecond ?? 1 })) {
    if (!(Number.isFinite(value) && value > 0)) throw new RangeError(`${name} must be a number above 0; got ${value}.`);
  }
  if (typeof render !== 'function') throw new TypeError('render must be a function that draws one frame.');
  checkEncoding(encoding);
  const session = new Session(hdr);
  const { chain } = session;
  if (chain.recording) throw new Error('This pass is already being recorded.');

  const open = ({ width, height }: { width: number; height: number }): Promise<VideoWriter> => {
    const bitsPerSecond = Math.ceil(options.bitsPerSecond ?? Math.max(0.4 * width * height * framesPerSecond, 1e6));
    return openVideo({
      width: Math.max(width & ~1, 2),
      height: Math.max(height & ~1, 2),
      framesPerSecond,
      bitsPerSecond,
      encoding,
    });
  };

  const draw = async (index: number): Promise<[Picture, Mastering]> => {
    const picture = session.next((grabber) => grabber.grabMastered(encoding, hdr.settings.display.dither));
    // If `render` throws, that is the error to report.
    picture.catch(() => undefined);
    for (let tries = 0; session.isWaiting; tries++) {
      if (tries === 3) throw new Error('render() must draw a frame through the pass that is being recorded.');
      // A RenderPipeline updates its nodes once in an animation frame.
      if (tries > 0) await new Promise(requestAnimationFrame);
      chain.recording = { deltaSeconds: 1 / framesPerSecond, frameNumber: index };
      await render(index / framesPerSecond, 1 / framesPerSecond);
      chain.recording.deltaSeconds = 0;
    }
    return picture;
  };

  const mastering: Mastering = { peak: 0, maxCll: 0, maxFall: 0 };
  let writer: VideoWriter | undefined;
  chain.recording = { deltaSeconds: 0, frameNumber: 0 };
  try {
    // The size is known only from a frame, so a common one is tried first.
    await (await open({ width: 640, height: 360 })).cancel();
    const frames = Math.max(Math.round(seconds * framesPerSecond), 1);
    for (let index = 0; index < frames; index++) {
      signal?.throwIfAborted();
      const [picture, levels] = await draw(index);
      for (const name of ['peak', 'maxCll', 'maxFall'] as const)
        mastering[name] = Math.max(mastering[name], levels[name]);
      writer ??= await open(picture);
      await writer.add(picture);
      onProgress?.((index + 1) / frames);
    }
    signal?.throwIfAborted();
    return await (writer as VideoWriter).finish(mastering);
  } catch (error) {
    await writer?.cancel();
    throw error;
  } finally {
    chain.recording = undefined;
    session.close();
  }
}
