import { exportGradeLut, exportIdentityLut, exportViewLut, savePreset, type Hdr } from 'three-hdr-pipeline';
import {
  captureExr,
  captureGainMapJpeg,
  captureHdrPng,
  captureUngradedPng,
  recordHdrVideo,
} from 'three-hdr-pipeline/capture';
import { attempt, showProgress } from './notice.ts';
import type { Viewer } from './viewer.ts';

export const video = { seconds: 5 };

async function record(viewer: Viewer, hdr: Hdr): Promise<Blob | null> {
  const controller = new AbortController();
  const { signal } = controller;
  viewer.held = true;
  try {
    return await recordHdrVideo(hdr, {
      seconds: video.seconds,
      render: (seconds, deltaSeconds) => viewer.draw(viewer.seconds + seconds, deltaSeconds),
      onProgress: (fraction) => showProgress('Recording HDR10 video', fraction, () => controller.abort()),
      signal,
    });
  } catch (error) {
    if (signal.aborted) return null;
    throw error;
  } finally {
    viewer.held = false;
  }
}

type Make = (hdr: Hdr, viewer: Viewer) => string | Promise<Blob | null>;

export const DOWNLOADS: Record<string, [fileName: string, make: Make]> = {
  'HDR photo (JPEG)': ['photo.jpg', (hdr) => captureGainMapJpeg(hdr)],
  'HDR10 still': ['hdr10.png', (hdr) => captureHdrPng(hdr)],
  'HDR10 video': ['hdr10.webm', (hdr, viewer) => record(viewer, hdr)],
  'Ungraded still': ['ungraded-pq.png', (hdr) => captureUngradedPng(hdr)],
  'Linear EXR': ['linear.exr', (hdr) => captureExr(hdr)],
  'Grade LUT': ['grade.cube', (hdr) => exportGradeLut(hdr.settings)],
  'View LUT': ['view.cube', (hdr) => exportViewLut(hdr.settings)],
  'Identity LUT': ['identity.cube', () => exportIdentityLut()],
  Preset: ['preset.json', (hdr) => savePreset(hdr.settings)],
};

export function download(name: string, viewer: Viewer): Promise<void> {
  const [fileName, make] = DOWNLOADS[name];
  return attempt(`Making ${fileName}`, async () => {
    const contents = viewer.host && (await make(viewer.host.hdr, viewer));
    if (!contents) return;
    const href = URL.createObjectURL(new Blob([contents]));
    Object.assign(document.createElement('a'), { href, download: fileName }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
}
