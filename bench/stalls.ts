// What a frame costs besides the GPU's steady work: its JavaScript, and the compiling in the first one.
import * as THREE from 'three';
import { firstFrameChains, scriptTimeChains, type Contender } from './contenders.ts';
import type { View } from './scene.ts';
import { median, table } from './table.ts';
import { timeFrame, timeInterleaved } from './timer.ts';

const OBJECTS = 20_000;
const FIRST_FRAMES = 5;
const AHEAD = ', after compileAsync';

/** Lit objects on white, where the pass has the most to find out. Most are out of sight, as in a large level. */
function createCity(): View {
  const scene = new THREE.Scene().add(new THREE.HemisphereLight());
  scene.background = new THREE.Color('#ffffff');
  const [box, material] = [new THREE.BoxGeometry(), new THREE.MeshLambertMaterial()];
  for (let i = 0; i < OBJECTS; i++)
    scene.add(
      new THREE.Mesh(box, material)
        .translateX(2 * (i % 200) - 200)
        .translateZ(-2 * Math.floor(i / 200))
        .translateY(-2),
    );
  return { scene, camera: new THREE.PerspectiveCamera(40, 16 / 9, 0.5, 50) };
}

export async function compareScriptTime(rounds: number): Promise<string> {
  const renderer = new THREE.WebGLRenderer();
  renderer.setSize(160, 90, false);
  const contenders = scriptTimeChains(renderer, createCity());
  const [copy, ...others] = (await timeInterleaved(contenders, 5 * rounds, false)).map(({ cpuMs }) => cpuMs);
  const rows = others.map((ms, i) => [contenders[i + 1].name, ms - copy, `${Math.round(100 * (ms / copy - 1))}%`]);
  return `\nJavaScript with ${OBJECTS} objects: a copy takes ${copy.toFixed(1)} ms\n${table(['chain', 'added ms', 'added'], rows)}`;
}

/** The browser keeps compiled shaders by their text, so each run's get a term of their own that changes nothing. */
function defeatShaderCache(renderer: THREE.WebGLRenderer): void {
  const gl = renderer.getContext();
  const { shaderSource } = gl;
  const salt = `if(gl_FragCoord.x<-${(1 + Math.random()).toFixed(7)})discard;`;
  gl.shaderSource = (shader, text) =>
    shaderSource.call(
      gl,
      shader,
      gl.getShaderParameter(shader, gl.SHADER_TYPE) === gl.VERTEX_SHADER
        ? text
        : text.replace(/void main\s*\(\s*\)\s*\{/, `$&${salt}`),
    );
}

/** What the first frame takes beyond a steady one, on a new renderer. */
async function measureStall(
  create: (renderer: THREE.WebGLRenderer) => Contender,
  compilesAhead: boolean,
): Promise<[string, number]> {
  const renderer = new THREE.WebGLRenderer();
  renderer.setSize(1280, 720, false);
  defeatShaderCache(renderer);
  const contender = create(renderer);
  if (compilesAhead) await contender.compileAsync?.();
  // What is left in the GPU's queue by then is no part of a frame.
  await timeFrame({ renderer, render: () => undefined }, false);
  const times = [];
  for (let i = 0; i < 6; i++) times.push((await timeFrame(contender, false)).frameMs);
  for (const part of [contender, renderer]) part.dispose();
  renderer.forceContextLoss();
  return [contender.name + (compilesAhead ? AHEAD : ''), times[0] - median(times.slice(1))];
}

export async function compareFirstFrames(view: View, unit: string): Promise<string> {
  const stalls = new Map<string, number[]>();
  const note = ([name, ms]: [string, number]): string => (stalls.set(name, [...(stalls.get(name) ?? []), ms]), name);
  for (let run = 0; run < FIRST_FRAMES; run++)
    for (const create of firstFrameChains(view))
      if (note(await measureStall(create, false)).startsWith('ours')) note(await measureStall(create, true));
  const stallOf = (name: string): number => median(stalls.get(name) as number[]);
  const rows = [...stalls.keys()].map((name) => {
    const other = name.endsWith(AHEAD) ? name.replace(AHEAD, '') : name.replace('ours', 'peer');
    return [name, stallOf(name), `${(stallOf(name) / stallOf(other)).toFixed(2)}× ${other}`];
  });
  return `\nThe first frame, less a steady one\n${table(['chain', unit, 'ratio'], rows)}`;
}
