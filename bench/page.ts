import { WebGLRenderer, type RenderTarget } from 'three';
import { WebGPURenderer } from 'three/webgpu';
import {
  onPmndrs,
  onThree,
  onWebGpu,
  withKeptLook,
  withMarks,
  withMsaa,
  withOcclusion,
  type Contender,
  type Renderer,
} from './contenders.ts';
import { countDraws, type Counts } from './count.ts';
import { compareFits } from './fits.ts';
import type { Judged } from './judge.ts';
import { compareLenses } from './lens/compare.ts';
import { compareOcclusion } from './occlusion/compare.ts';
import { profile } from './profile.ts';
import { createCrowd, createTexturedView, createView, type View } from './scene.ts';
import { compareFirstFrames, compareScriptTime } from './stalls.ts';
import { table } from './table.ts';
import { timeFrame, timeInterleaved } from './timer.ts';

const query = new URLSearchParams(location.search);
const ROUNDS = Number(query.get('rounds') ?? 21);
const parts = (
  query.get('parts') ?? 'pmndrs,wall,white,kept-look,occlusion,marks,three,webgpu,script,first-frame,scaling'
).split(',');
const report = document.querySelector('#report') as HTMLElement;
const view = await createView();

function gpuName(): string {
  const gl = document.createElement('canvas').getContext('webgl2');
  return String(gl?.getParameter(gl.getExtension('WEBGL_debug_renderer_info')?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER));
}

const software = /swiftshader|llvmpipe|software/i.test(gpuName());
const MS = software ? 'ms (software GPU)' : 'ms';

function sized<T extends Renderer>(renderer: T, height = 720): T {
  renderer.setSize((height * 16) / 9, height, false);
  return renderer;
}

function addFigure(name: string, src: string): void {
  const figure = document.createElement('figure');
  figure.append(Object.assign(new Image(), { src, alt: name }), name);
  document.querySelector('#pictures')?.append(figure);
}

function showErrors(title: string, results: Judged[]): void {
  for (const { name, picture } of results) addFigure(name, picture);
  const rows = results.map(({ name, error, antialiasedError }) =>
    [name, error, antialiasedError ?? []].flat().map((cell) => (typeof cell === 'number' ? cell.toPrecision(3) : cell)),
  );
  report.append(
    `\n${title}\n`,
    table(['picture', 'RMS error', 'against an antialiased truth'].slice(0, rows[0].length), rows),
  );
}

async function count(host: string, contender: Contender, { scene }: View): Promise<Counts> {
  const targets = new Set<RenderTarget>();
  let counts: Counts | undefined;
  // Two frames see both targets of a pair, and the second is steady.
  const render = (): void => void (counts = countDraws(contender, scene, targets));
  for (let i = 0; i < 2; i++) await timeFrame({ ...contender, render }, false);
  if (contender.name === 'ours' || contender.name === 'peer') {
    await timeFrame(
      {
        ...contender,
        render: () => (
          contender.render(),
          addFigure(`${host}, ${contender.name}`, contender.renderer.domElement.toDataURL())
        ),
      },
      false,
    );
  }
  return counts as Counts;
}

async function compare(host: string, contenders: Contender[], shown = view): Promise<void> {
  const counts: Counts[] = [];
  for (const contender of contenders) counts.push(await count(host, contender, shown));
  const timings = await timeInterleaved(contenders, ROUNDS, !software);
  const cost = (name: string): number =>
    timings[contenders.findIndex((each) => each.name === name)].frameMs - timings[0].frameMs;
  const rows = contenders.slice(1).map(({ name }, index) => {
    const { draws, pixelsWritten, targetBytes } = counts[index + 1];
    const ratio = cost(name) / cost(`peer${/, (no DoF|finishing)$/.exec(name)?.[0] ?? ''}`);
    return [name, cost(name), `${ratio.toFixed(2)}×`, `${draws}`, pixelsWritten, targetBytes, timings[index + 1].cpuMs];
  });
  report.append(`\n${host}: a copy takes ${timings[0].frameMs.toFixed(1)} ${MS} with the scene\n`);
  report.append(table(['chain', `above copy, ${MS}`, 'of peer', 'draws', 'writes/px', 'bytes/px', 'CPU ms'], rows));
  for (const contender of contenders) contender.dispose();
}

async function scaling(): Promise<void> {
  const heights = [720, 1080, 1440, 2160];
  const contenders = heights.flatMap((height) => onPmndrs(sized(new WebGLRenderer(), height), view).slice(0, 2));
  const timings = await timeInterleaved(contenders, Math.ceil(ROUNDS / 3), !software);
  const costs = heights.map((_, i) => timings[2 * i + 1].frameMs - timings[2 * i].frameMs);
  const rows = heights.map((height, i) => [`${height}p`, costs[i], (height / 720) ** 2, costs[i] / costs[0]]);
  report.append('\nGrowth with size\n', table(['size', `above copy, ${MS}`, 'pixels, of 720p', 'cost, of 720p'], rows));
}

report.textContent = `${gpuName()}\n1280×720, medians of ${ROUNDS} interleaved frames\n`;
if (parts.includes('pmndrs')) await compare('pmndrs', onPmndrs(sized(new WebGLRenderer()), view));
for (const behind of ['wall', 'white'] as const) {
  if (!parts.includes(behind)) continue;
  const textured = await createTexturedView(behind);
  const contenders = withMsaa(sized(new WebGLRenderer()), textured);
  if (parts.includes('profile')) report.append(profile(contenders, ROUNDS));
  else await compare(`pmndrs, textures and MSAA, ${behind} behind`, contenders, textured);
}
if (parts.includes('kept-look')) {
  const textured = await createTexturedView('wall');
  const [renderer, own] = [false, true].map((antialias) => sized(new WebGLRenderer({ antialias })));
  await compare('pmndrs, the kept look', withKeptLook(renderer, own, textured), textured);
}
if (parts.includes('marks')) {
  const crowd = createCrowd();
  await compare('pmndrs, ten marks among a thousand', withMarks(sized(new WebGLRenderer()), crowd), crowd);
}
if (parts.includes('occlusion')) {
  const textured = await createTexturedView('wall');
  await compare('pmndrs with N8AO', withOcclusion(sized(new WebGLRenderer()), textured), textured);
}
if (parts.includes('lens'))
  showErrors(
    'Depth of field against a thin lens, in codes',
    await compareLenses(sized(new WebGLRenderer()), 400, true),
  );
if (parts.includes('sky'))
  showErrors('Ambient occlusion against ray tracing', await compareOcclusion(sized(new WebGLRenderer())));
if (parts.includes('three')) await compare('three', onThree(sized(new WebGLRenderer()), view));
if (parts.includes('webgpu')) {
  const renderer = await new WebGPURenderer({ alpha: false, trackTimestamp: !software }).init();
  if ('isWebGPUBackend' in renderer.backend) await compare('webgpu', onWebGpu(sized(renderer), view));
  else report.append('\nThis browser has no WebGPU.\n');
}
if (parts.includes('profile'))
  report.append(`\nEach draw, ${MS}\n`, profile(onPmndrs(sized(new WebGLRenderer()), view), ROUNDS));
if (parts.includes('fits'))
  report.append(`\nTransfer curves, ${MS}\n`, await compareFits(sized(new WebGLRenderer()), ROUNDS, !software));
if (parts.includes('script')) report.append(await compareScriptTime(ROUNDS));
if (parts.includes('first-frame')) report.append(await compareFirstFrames(view, MS));
if (parts.includes('scaling')) await scaling();
report.dataset.done = '';
