import * as THREE from 'three';
import { marked, paint, place, type Exhibit } from './exhibit.ts';

const PAPER_WHITE_NITS = 200;
const PEAKS_NITS = [100, 200, 400, 600, 1000, 1500, 2000, 3000];
const RAMPS = [
  [1, 0, 0],
  [1, 0.3, 0.02],
  [0, 1, 0],
  [0, 0, 1],
  [1, 1, 1],
];

interface Chart {
  title: string;
  /** Its top and bottom, from the top of the picture. */
  rows: [number, number];
  exact?: boolean;
  colorAt(u: number, v: number): number[];
}

const CHARTS: Chart[] = [
  {
    title: 'Hue across, and −7 to +5 stops upwards',
    rows: [0.17, 0.46],
    colorAt: (u, v) =>
      new THREE.Color()
        .setHSL(u, 1, 0.5)
        .multiplyScalar(2 ** (12 * v - 7))
        .toArray(),
  },
  {
    title: 'Ramps, −11 to +5 stops',
    rows: [0.51, 0.68],
    colorAt: (u, v) => RAMPS[Math.floor(5 * v)].map((fraction) => fraction * 2 ** (16 * u - 11)),
  },
  {
    title: 'Peak nits. With HDR peak at 4000, the first square that you cannot see is your peak',
    rows: [0.73, 0.82],
    exact: true,
    colorAt(u, v) {
      const inside = Math.abs(((8 * u) % 1) - 0.5) < 0.17 && Math.abs(v - 0.5) < 0.3;
      return Array<number>(3).fill((inside ? PEAKS_NITS[Math.floor(8 * u)] : 4000) / PAPER_WHITE_NITS);
    },
  },
];

/** The captions go on the UI layer, so that exposure and the grade leave them alone. */
function drawCaptions(): THREE.Texture {
  const canvas = Object.assign(document.createElement('canvas'), { width: 1920, height: 1080 });
  const context = Object.assign(canvas.getContext('2d') as CanvasRenderingContext2D, {
    font: '24px system-ui, sans-serif',
    fillStyle: '#ddd',
  });
  for (const { title, rows } of CHARTS) context.fillText(title, 96, 1080 * rows[0] - 12);
  context.textAlign = 'center';
  PEAKS_NITS.forEach((nits, i) => context.fillText(`${nits}`, 96 + 216 * (i + 0.5), 915));
  return Object.assign(new THREE.CanvasTexture(canvas), { colorSpace: THREE.SRGBColorSpace, premultiplyAlpha: true });
}

export function createCharts(): Exhibit {
  const scene = Object.assign(new THREE.Scene(), { background: new THREE.Color(0.006, 0.006, 0.007) });
  for (const { rows, exact, colorAt } of CHARTS) {
    const map = paint(1024, 200, colorAt);
    const chart = place(
      scene,
      new THREE.PlaneGeometry(0.9, rows[1] - rows[0]),
      new THREE.MeshBasicMaterial({ map }),
      0.5,
      -(rows[0] + rows[1]) / 2,
      -1,
    );
    if (exact) marked(chart, { exact });
  }
  return {
    scene,
    camera: new THREE.OrthographicCamera(0, 1, 0, -1, 0.1, 10),
    page: 'dark',
    settings: { bloom: { enabled: false }, ui: { texture: drawCaptions() } },
  };
}
