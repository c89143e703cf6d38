import GUI from 'lil-gui';
import { applySettings, LOOKS } from 'three-hdr-pipeline';
import { addHdrControls } from 'three-hdr-pipeline/gui';
import { download, DOWNLOADS, video } from './downloads.ts';
import { HOST_NAMES, type HostName } from './hosts.ts';
import { PEERS } from './inspect/inspector.ts';
import { NIT_BANDS } from './inspect/scopes.ts';
import { attempt } from './notice.ts';
import type { Viewer } from './viewer.ts';

const element = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;

const addButton = (gui: GUI, name: string, action: () => unknown): unknown => gui.add({ action }, 'action').name(name);

function addInspection(gui: GUI, viewer: Viewer): void {
  const { inspector } = viewer;
  const choices = { Off: 'off', 'The plain renderer': 'plain', ...PEERS } as const;
  const state = { peer: 'off' as (typeof choices)[keyof typeof choices] };
  const compare = gui.add(state, 'peer', choices).name('Compare with');
  compare.onChange(() => {
    const { peer } = state;
    viewer.showsPlain = peer === 'plain';
    inspector.peer = peer === 'plain' ? 'off' : peer;
    const name = Object.entries(choices).find(([, id]) => id === peer)?.[0];
    element('split').hidden = peer === 'off';
    element('peer-name').textContent = peer === 'plain' ? 'renderer.render' : `three's ${name}`;
  });
  gui
    .add(inspector, 'scopes')
    .name('Scopes')
    .onChange(() => (element('scopes').hidden = !inspector.scopes));
  gui
    .add(inspector, 'falseColor')
    .name('False colour')
    .onChange(() => (element('legend').hidden = !inspector.falseColor));
  for (const [nits, color] of Object.entries(NIT_BANDS)) {
    const band = Object.assign(document.createElement('span'), { textContent: nits === '0' ? '0 nits' : nits });
    band.style.borderColor = color;
    element('legend').append(band);
  }
}

export function createPanel(viewer: Viewer, actions: Record<string, () => unknown>): void {
  const gui = new GUI({ title: 'Controls' });
  const state = { host: viewer.hostName, look: 'neutral' as keyof typeof LOOKS };
  const hosts = Object.fromEntries(Object.entries(HOST_NAMES).map(([id, name]) => [name, id as HostName]));
  gui
    .add(state, 'host', hosts)
    .name('Host')
    .onChange(() => attempt('Starting', () => viewer.useHost(state.host)));
  gui.add(viewer, 'playing').name('Play').listen();
  addInspection(gui, viewer);
  const looks = {
    Neutral: 'neutral',
    'Bleach bypass': 'bleachBypass',
    'Orange and teal': 'orangeAndTeal',
    'Keep red': 'keepRed',
  } as const;
  gui
    .add(state, 'look', looks)
    .name('Look')
    .onChange(() => applySettings(viewer.settings, LOOKS[state.look]));

  let controls = addHdrControls(gui, viewer).open();
  viewer.onNewSettings = () => {
    const old = controls;
    controls = addHdrControls(gui, viewer).open();
    old.domElement.after(controls.domElement);
    old.destroy();
  };

  const files = gui.addFolder('Open, share, download').close();
  for (const [name, action] of Object.entries(actions)) addButton(files, name, action);
  for (const name of Object.keys(DOWNLOADS)) addButton(files, name, () => download(name, viewer));
  files.add(video, 'seconds', 0.1, 40, 0.1).name('Video length (s)');
  if (innerWidth <= 700) gui.close();
}
