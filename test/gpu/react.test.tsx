import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Fisheye, GizmoHelper, GizmoViewport, Hud, View } from '@react-three/drei';
import { addAfterEffect, Canvas, useFrame } from '@react-three/fiber';
import { BrightnessContrast, EffectComposer } from '@react-three/postprocessing';
import { createRef, StrictMode, Suspense, useLayoutEffect, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { uniform, vec4 } from 'three/tsl';
import { WebGPURenderer } from 'three/webgpu';
import { ambientOcclusion, HdrEffect, HdrMark, HdrPipeline, lensFlare, refinement } from 'three-hdr-pipeline/react';
import { HdrPass } from 'three-hdr-pipeline/react-postprocessing';
import { linearToSrgb } from '../../src/color/transfer.ts';
import { barScene, expectFocused, FOCUS } from '../support/bars.ts';
import { corner } from '../support/corner.ts';
import {
  DISTANCE_AS_GREEN,
  expectGhostAndDistance,
  LAMP_SETTINGS,
  lampBeforeWall,
} from '../support/flare-and-depth.ts';
import { largestGap } from '../support/numbers.ts';
import { forReact } from '../support/recolor/index.ts';
import { nextAnimationFrame, PLAIN, readCanvas, takeLogs } from '../support/rig.ts';
import { card, disc, grey, imageScene, perspective, sceneOf } from '../support/scenes.ts';

const webgpu = (parameters) => new WebGPURenderer({ ...parameters, antialias: true }).init();
const InComposer = ({ sibling = false, ...props }) => (
  <EffectComposer>
    {sibling && <BrightnessContrast />}
    <HdrPass {...props} />
  </EffectComposer>
);
const SET_UPS = {
  'HdrPipeline on WebGL': [HdrPipeline],
  'HdrPipeline on WebGPU': [HdrPipeline, webgpu],
  'HdrPass in an EffectComposer': [InComposer],
};

/** The libraries' own notices of what three has deprecated are not ours. */
const ourLogs = () => takeLogs().filter((line) => !/deprecated|has been removed|Context Lost/.test(line));

function mount({ width = 96, ...canvasProps }) {
  const element = document.body.appendChild(document.createElement('div'));
  element.style.cssText = `position:fixed;left:0;top:0;width:${width}px;height:96px`;
  const root = createRoot(element);
  const app = { element, frames: 0, state: undefined };
  let deliver;
  const stop = addAfterEffect(() => {
    app.frames++;
    if (app.state) deliver?.(readCanvas(app.state.gl));
    if (app.state) deliver = undefined;
  });
  onTestFinished(async () => {
    stop();
    root.unmount();
    element.remove();
    // React Three Fiber lets go of its renderer after half a second.
    await new Promise((resolve) => setTimeout(resolve, 600));
    takeLogs();
  });
  function Committed({ resolve }) {
    useLayoutEffect(() => resolve(), [resolve]);
  }
  return Object.assign(app, {
    show: (children, outside = null, more = {}) =>
      new Promise((resolve) =>
        root.render(
          <StrictMode>
            <Canvas frameloop="demand" dpr={1} onCreated={(state) => (app.state = state)} {...canvasProps} {...more}>
              {children}
              <Committed resolve={resolve} />
            </Canvas>
            {outside}
          </StrictMode>,
        ),
      ),
    async frame() {
      for (let i = 0; i < 3; i++) await nextAnimationFrame();
      return new Promise((resolve) => ((deliver = resolve), app.state.invalidate()));
    },
  });
}

const drawn = (ref) => expect.poll(() => ref.current?.status.backend, { timeout: 60_000 }).toBeTruthy();

describe.each(Object.keys(SET_UPS))('%s', (name) => {
  const [Hdr, gl] = SET_UPS[name];

  test('props are live settings that return to their defaults, and it follows camera, size and pixel ratio', async () => {
    const { scene, camera } = barScene();
    const ref = createRef();
    const app = mount({ gl, scene, camera });
    await app.show(<Hdr ref={ref} {...FOCUS} bloom={{ intensity: 0.4 }} />);
    await drawn(ref);
    expectFocused(await app.frame());
    const { settings } = ref.current;
    settings.bloom.radius = 0.9;
    await app.show(<Hdr ref={ref} {...FOCUS} />);
    expect([ref.current.settings === settings, settings.bloom.intensity, settings.bloom.radius]).toEqual([
      true,
      0.15,
      0.9,
    ]);

    await app.show(<Hdr ref={ref} {...FOCUS} bloom={{ intensity: -1 }} />, null, { dpr: 1.5 });
    expect(ourLogs()[0]).toMatch(/bloom\.intensity must be/);
    await app.show(<Hdr ref={ref} {...FOCUS} />, null, { dpr: 1.5 });
    takeLogs();
    app.element.style.cssText += 'width:80px;height:80px';
    await expect.poll(() => app.state.gl.domElement.width, { timeout: 60_000 }).toBe(120);
    app.state.set({ camera: Object.assign(perspective(), { near: 1.5 }) });
    app.state.get().camera.updateProjectionMatrix();
    await app.frame();
    expectFocused(await app.frame());
    expect(ourLogs()).toEqual([]);
  });

  test('it antialiases, and HdrMark marks its children', async () => {
    const { scene, camera } = sceneOf('#000000', (each) => [disc(each, 9, [0.5, 0.5], 0.4, grey(0.5))]);
    const ref = createRef();
    const app = mount({ gl, scene, camera });
    const show = (exact) =>
      app.show(
        <>
          <HdrMark exact={exact}>
            <mesh position-z={-5}>
              <planeGeometry />
              <meshBasicMaterial color="#ff8800" />
            </mesh>
          </HdrMark>
          <Hdr ref={ref} />
        </>,
      );
    await show(true);
    await drawn(ref);
    const pixels = await app.frame();
    expect(largestGap([255, 136, 0], pixels.at(48, 48))).toBeLessThanOrEqual(1);
    expect(pixels.all.filter(([red]) => red > 20 && red < 165).length).toBeGreaterThan(100);
    await show(false);
    expect((await app.frame()).at(48, 48)[0]).toBeLessThan(230);
    expect(ourLogs()).toEqual([]);
  });

  test('under Suspense it compiles ahead, with the effect of an HdrEffect, whose uniforms are live', async () => {
    const { scene, camera } = barScene('#ffffff');
    const [ref, gain, waiting] = [createRef(), uniform(1), vi.fn(() => null)];
    const Waiting = () => waiting();
    const node = (color) => vec4(color.rgb.mul(gain), color.a);
    const glsl = 'uniform float gain; vec4 effect(vec4 color, vec2 uv) { return vec4(color.rgb * gain, color.a); }';
    const app = mount({ gl, scene, camera });
    const show = (value, more) =>
      app.show(
        <Suspense fallback={<Waiting />}>
          <HdrEffect stage="display" uniforms={{ gain: { value: (gain.value = value) } }} glsl={glsl} node={node} />
          <Hdr ref={ref} quality="low" precompile={FOCUS} {...more} />
        </Suspense>,
      );
    await show(1);
    await drawn(ref);
    expect(waiting).toHaveBeenCalled();
    const compiles = [
      vi.spyOn(WebGL2RenderingContext.prototype, 'linkProgram'),
      vi.spyOn(GPUDevice.prototype, 'createRenderPipeline'),
    ];
    await show(0.18, FOCUS);
    expect(Math.abs((await app.frame()).at(90, 90)[1] - 118)).toBeLessThanOrEqual(1);
    expect([compiles.flatMap((spy) => spy.mock.calls), ourLogs()]).toEqual([[], []]);
  });

  test('it has a flare, and an HdrEffect that reads depth', async () => {
    const ref = createRef();
    const app = mount({ gl, ...lampBeforeWall() });
    await app.show(
      <>
        <HdrEffect {...DISTANCE_AS_GREEN} />
        <Hdr ref={ref} {...LAMP_SETTINGS} stages={[lensFlare]} />
      </>,
    );
    await drawn(ref);
    expectGhostAndDistance(await app.frame());
    expect(ourLogs()).toEqual([]);
  });

  test('on demand, it asks for frames until the exposure has settled, and then stops', async () => {
    const { scene, camera, material } = imageScene(1, 1, () => grey(0.25));
    const ref = createRef();
    const app = mount({ gl, scene, camera: Object.assign(camera, { manual: true }) });
    await app.show(<Hdr ref={ref} exposure={{ speed: 100 }} />);
    await drawn(ref);
    for (let i = 0; i < 3; i++) await app.frame();
    material.color.setScalar(300);
    expect((await app.frame()).at(9, 9)[1]).toBe(255);
    const before = app.frames;
    await expect.poll(() => app.frames > before + 10 && ref.current.status.settled, { timeout: 60_000 }).toBe(true);
    await nextAnimationFrame();
    const settledAt = app.frames;
    await new Promise((resolve) => setTimeout(resolve, 200));
    expect(app.frames - settledAt).toBeLessThanOrEqual(1);
    expect(Math.abs((await app.frame()).at(9, 9)[1] - 137)).toBeLessThan(4);
    expect(ourLogs()).toEqual([]);
  });
});

test('HdrEffect tags run in the order of the tree, however they mount, move or change', async () => {
  const { scene, camera } = imageScene(1, 1, () => grey(0));
  const app = mount({ scene, camera: Object.assign(camera, { manual: true }) });
  // Each moves the digits one place down, and puts its own first.
  const Digit = ({ digit }) => (
    <HdrEffect glsl={`vec4 effect(vec4 color, vec2 uv) { return vec4((color.rgb + ${digit}.0) / 4.0, 1.0); }`} />
  );
  const ref = createRef();
  const hdr = <HdrPipeline ref={ref} {...PLAIN} display={{ mapper: 'none', dither: false }} />;
  const kept = <Digit key="c" digit={3} />;
  for (const tags of [{ a: 1, b: 2 }, { b: 2 }, { a: 1, b: 2 }, { a: 0, b: 2 }, { b: 2, a: 0 }]) {
    const digits = Object.entries(tags).map(([key, digit]) => <Digit key={key} digit={digit} />);
    await app.show(
      <>
        {digits}
        <group>{kept}</group>
        {hdr}
      </>,
    );
    await expect.poll(() => ref.current?.status.backend, { timeout: 60_000 }).toBeTruthy();
    const light = [...Object.values(tags), 3].reduce((before, digit) => (before + digit) / 4, 0);
    expect((await app.frame()).at(9, 9)[1], JSON.stringify(tags)).toBe(Math.round(255 * linearToSrgb(light)));
  }
  expect(ourLogs()).toEqual([]);
});

test.each([
  ['WebGL', undefined],
  ['WebGPU', webgpu],
])('on %s and on demand, the end of an animation is shaded and refined, and then the frames stop', async (_, gl) => {
  const { scene, camera } = corner();
  const ref = createRef();
  const app = mount({ gl, scene, camera });
  let steps = 8;
  function Turn() {
    useFrame(({ invalidate }) => void (steps && ((scene.rotation.y += 0.02), --steps) && invalidate()));
  }
  const draws = (scene.onBeforeRender = vi.fn()).mock.calls;
  await app.show(
    <>
      <HdrPipeline ref={ref} {...PLAIN} stages={[ambientOcclusion, refinement]} refinement={{ samples: 4 }} />
      {gl ? null : <Turn />}
    </>,
  );
  const framesStop = async () => {
    const before = app.frames;
    await new Promise((resolve) => setTimeout(resolve, 400));
    return app.frames === before && !!ref.current?.status.settled;
  };
  await expect.poll(framesStop, { timeout: 60_000 }).toBe(true);
  const picture = await app.frame();
  expect(picture.at(48, 90)[1] - picture.at(48, 48)[1]).toBeGreaterThan(20);
  // A sample is drawn to a target without multisampling.
  expect(draws.filter(([, , , target]) => target?.samples === 0).length).toBeGreaterThanOrEqual(4);
  expect(ourLogs()).toEqual([]);
});

test('when a sibling changes, HdrPass neither compiles nor snaps its exposure', async () => {
  const { scene, camera, material } = imageScene(1, 1, () => grey(0.25));
  const ref = createRef();
  let setSibling;
  function Effects() {
    const [sibling, set] = useState(false);
    setSibling = set;
    return <InComposer ref={ref} sibling={sibling} exposure={{ speed: 0 }} />;
  }
  const app = mount({ scene, camera: Object.assign(camera, { manual: true }) });
  await app.show(<Effects />);
  await drawn(ref);
  material.color.setScalar(300);
  await app.frame();
  const initialize = vi.spyOn(ref.current, 'initialize');
  const shaderSource = vi.spyOn(WebGL2RenderingContext.prototype, 'shaderSource');
  for (const sibling of [true, false]) {
    setSibling(sibling);
    await vi.waitFor(() => expect(initialize).toHaveBeenCalled());
    initialize.mockClear();
    expect((await app.frame()).at(9, 9)[1]).toBe(255);
  }
  expect(shaderSource.mock.calls.filter(([, source]) => source.includes('hdr.'))).toEqual([]);
  expect(ourLogs()).toEqual([]);
});

test.each([
  ['WebGL', 'in each view'],
  ['WebGL', 'in the canvas'],
  ['WebGPU', 'in each view'],
])("drei's View on %s, with a pipeline %s", async (renderer, where) => {
  const ref = createRef();
  const pipeline = <HdrPipeline ref={ref} {...FOCUS} />;
  const backgrounds = [
    [0x3a, 0x7b, 0xd5],
    [0x20, 0x60, 0x30],
  ];
  const views = backgrounds.map((color, i) => (
    <View key={i} style={{ position: 'absolute', left: 96 * i, top: 0, width: 96, height: 96 }}>
      <color attach="background" args={[`rgb(${color})`]} />
      {barScene().scene.children.map((bar) => (
        <primitive key={bar.id} object={bar} />
      ))}
      {where === 'in each view' && pipeline}
    </View>
  ));
  const app = mount({ width: 192, gl: renderer === 'WebGPU' ? webgpu : undefined, camera: perspective() });
  await app.show(
    <>
      <View.Port />
      {where === 'in the canvas' && pipeline}
    </>,
    views,
  );
  await vi.waitFor(
    async () => {
      const pixels = await app.frame();
      backgrounds.forEach((background, i) => expectFocused(pixels, { left: 96 * i, background }));
    },
    { timeout: 20_000 },
  );
  expect(ourLogs()).toEqual([]);
});

function SkyFirst() {
  const [sky] = useState(() => sceneOf('#3a7bd5', (camera) => [card(camera, 50, [0, 0, 1, 0.3], grey(0.7))]));
  useFrame(({ gl, scene, camera }) => {
    gl.autoClear = false;
    gl.clear();
    gl.render(sky.scene, sky.camera);
    gl.clearDepth();
    gl.render(scene, camera);
  }, 1);
}
const Ball = (props) => (
  <mesh position-z={-5} {...props}>
    <sphereGeometry />
    <meshBasicMaterial color="#e07030" />
  </mesh>
);
const WithHud = () => (
  <Hud>
    <Ball position={[1, 1, -6]} />
  </Hud>
);
const InFisheye = () => (
  <Fisheye resolution={32} segments={16}>
    <Ball />
  </Fisheye>
);

test.each([
  ['a sky scene first', 'WebGL', SkyFirst],
  ['a sky scene first', 'WebGPU', SkyFirst],
  ["drei's Hud", 'WebGL', WithHud],
  ["drei's Hud", 'WebGPU', WithHud],
  ["drei's Fisheye", 'WebGL', InFisheye],
])('an app with %s keeps its look on %s, and all of it goes through the chain', async (_, renderer, Drawing) => {
  const ref = createRef();
  const app = mount({ gl: renderer === 'WebGPU' ? webgpu : undefined, camera: perspective() });
  const show = (props) =>
    app.show(
      <>
        <Ball />
        <Drawing />
        {props && <HdrPipeline ref={ref} display={{ mapper: 'renderer' }} {...props} />}
      </>,
    );
  await show();
  await expect.poll(() => app.state, { timeout: 60_000 }).toBeTruthy();
  await app.frame();
  const plain = await app.frame();
  await show({});
  await drawn(ref);
  await app.frame();
  expect((await app.frame()).meanGap(plain)).toBeLessThanOrEqual(1);
  await show({ grade: { saturation: 0 } });
  const spread = ({ all }) => Math.max(...all.map(([red, , blue]) => Math.abs(red - blue)));
  expect([spread(plain) > 50, spread(await app.frame()) <= 2, ourLogs()]).toEqual([true, true, []]);
});

test.each(['WebGL', 'WebGPU'])(
  "on %s, gl.render gives a screenshot in a canvas that has drei's gizmo",
  async (renderer) => {
    const ref = createRef();
    const app = mount({ gl: renderer === 'WebGPU' ? webgpu : undefined, camera: perspective() });
    await app.show(
      <>
        <Ball />
        <GizmoHelper margin={[10, 10]}>
          <GizmoViewport hideAxisHeads scale={8} />
        </GizmoHelper>
        <HdrPipeline ref={ref} display={{ mapper: 'renderer', dither: false }} grade={{ saturation: 0 }} />
      </>,
    );
    await drawn(ref);
    await app.frame();
    const shown = await app.frame();
    await nextAnimationFrame();
    const { gl, scene, camera } = app.state.get();
    scene.children[0].position.x = -1;
    gl.render(scene, camera);
    const screenshot = await readCanvas(gl);
    expect([screenshot.at(22, 48), screenshot.at(60, 48)[3]]).toEqual([shown.at(48, 48), 0]);
    expect([shown.at(48, 48)[3], ourLogs()]).toEqual([255, []]);
  },
);

test.each(Object.keys(SET_UPS))('%s: an opt-in stage and its settings are props', async (name) => {
  const [Hdr, gl] = SET_UPS[name];
  const app = mount({ gl });
  const ref = createRef();
  const { scene, camera } = imageScene(1, 1, () => [0.5, 0, 0]);
  const show = (props) =>
    app.show(
      <>
        <primitive object={scene} />
        <Hdr ref={ref} stages={[forReact]} {...PLAIN} {...props} />
      </>,
      null,
      { camera: Object.assign(camera, { manual: true }) },
    );
  const strongest = async () => {
    const codes = (await app.frame()).at(48, 48).slice(0, 3);
    return codes.indexOf(Math.max(...codes));
  };
  await show({});
  await drawn(ref);
  expect(await strongest()).toBe(2);
  await show({ recolor: { enabled: false } });
  expect(await strongest()).toBe(0);
  expect(ourLogs()).toEqual([]);
});
