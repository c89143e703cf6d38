import { acceptFiles } from './files.ts';
import { HOST_NAMES, type HostName } from './hosts.ts';
import { attempt } from './notice.ts';
import { createPanel } from './panel.ts';
import { enableClickToFocus, enableSplit } from './pointer.ts';
import { createCharts } from './scenes/charts.ts';
import type { Exhibit } from './scenes/exhibit.ts';
import { createNeon } from './scenes/neon.ts';
import { createNight } from './scenes/night.ts';
import { createDoorway, createPassage } from './scenes/passage.ts';
import { createProduct, createStudio } from './scenes/product.ts';
import { createRoom } from './scenes/room.ts';
import { createStreet } from './scenes/street.ts';
import { applyLink, copyCode, copyLink } from './share.ts';
import { Viewer } from './viewer.ts';

const SCENES: Record<string, () => Exhibit> = {
  Passage: createPassage,
  Doorway: createDoorway,
  Street: createStreet,
  Neon: createNeon,
  Room: createRoom,
  Studio: createStudio,
  Night: createNight,
  Product: createProduct,
  Charts: createCharts,
};

const link = new URLSearchParams(location.hash.slice(1));
const linked = (name: string, choices: object): string =>
  Object.keys(choices).find((key) => key === link.get(name)) ?? Object.keys(choices)[0];

let sceneName = linked('scene', SCENES);
const viewer = new Viewer(document.querySelector('#view') as HTMLElement, SCENES[sceneName]);
viewer.seconds = Math.max(Number(link.get('seconds')) || 0, 0) % 1e6;
viewer.playing &&= !link.has('paused');

const tabs = Object.keys(SCENES).map((name) => {
  const onclick = (): Promise<void> => attempt('Loading', () => show(SCENES[name], name));
  return Object.assign(document.createElement('button'), {
    textContent: name,
    ariaPressed: `${name === sceneName}`,
    onclick,
  });
});
document.querySelector('#scenes')?.append(...tabs);

function show(build: () => Exhibit, name = ''): void {
  viewer.show(build);
  sceneName = name;
  for (const tab of tabs) tab.ariaPressed = `${tab.textContent === name}`;
}

const status = document.querySelector('#status') as HTMLElement;
viewer.onFrame = () => {
  const { backend, output, gamut, peakNits, reason } = viewer.host?.hdr.status ?? {};
  const api = backend === 'webgpu' ? 'WebGPU' : 'WebGL2';
  const text = `${HOST_NAMES[viewer.hostName]} · ${api} · ${output}, ${gamut}, ${Math.round(peakNits ?? 0)} nits. ${reason}`;
  if (status.textContent !== text) status.textContent = text;
};

enableClickToFocus(viewer);
enableSplit(viewer);
const settingsInLink = link.get('settings');
viewer.hostName = linked('host', HOST_NAMES) as HostName;
createPanel(viewer, {
  'Open a file…': acceptFiles(viewer, show),
  'Copy settings as code': () => attempt('Copying', () => copyCode(viewer.settings)),
  'Copy link': () => {
    const view = { scene: sceneName, seconds: viewer.seconds.toFixed(2), ...(viewer.playing ? {} : { paused: '' }) };
    return attempt('Copying', () => copyLink(viewer.settings, view));
  },
});
await attempt('Starting', async () => {
  await viewer.useHost(viewer.hostName);
  if (settingsInLink) applyLink(viewer.settings, settingsInLink);
});
