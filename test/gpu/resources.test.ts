import { describe, expect, test, vi } from 'vitest';
import * as THREE from 'three';
import { countDraws } from '../../bench/count.ts';
import { SettingsStore } from '../../passes/chain/settings.ts';
import { Field } from '../../src/settings/schema.ts';
import { lutOf, warm } from '../support/numbers.ts';
import { createRig, HOSTS, PLAIN } from '../support/rig.ts';
import { LIT_FOCUS, litScene } from '../support/scenes.ts';

const FULL = { depthOfField: { ...LIT_FOCUS, autofocus: true, maxBlur: 0.02 }, grade: { lut: lutOf(warm, 'pq', 5) } };

function* sliders(fields, values) {
  for (const [name, field] of Object.entries(fields)) {
    if (!(field instanceof Field)) yield* sliders(field, values[name]);
    else if (field.control.range) {
      const { min, max, slider = [min, max] } = field.control.range;
      yield (end) => (values[name] = Array.isArray(values[name]) ? values[name].map(() => slider[end]) : slider[end]);
    }
  }
}

describe.each(HOSTS)('%s', (host) => {
  test('at 720p: at most 20 draws and 8 bytes a pixel, and a stage that is off costs nothing', async () => {
    const rig = await createRig(host, { width: 1280, height: 720, settings: FULL, fresh: true });
    const targets = new Set();
    const count = () => countDraws({ renderer: rig.renderer, render: () => rig.render() }, rig.scene, targets);
    const first = count();
    const steady = count();
    expect(first.draws).toBeLessThanOrEqual(20);
    expect(steady.draws).toBe(first.draws - 1);
    expect(steady.targetBytes).toBeLessThanOrEqual(8);

    // Only what feeds the LUT bakes it again.
    rig.set({ bloom: { intensity: 0.4 }, depthOfField: { focusRange: 3 } });
    expect(count().draws).toBe(steady.draws);
    rig.set({ grade: { intensity: 0.5 } });
    expect(count().draws).toBe(first.draws);

    const textures = rig.renderer.info.memory.textures;
    rig.set({ ...PLAIN, depthOfField: { enabled: false } });
    expect(count().draws).toBe(1);
    // All but the baked LUT.
    expect(rig.renderer.info.memory.textures).toBeLessThanOrEqual(textures - (targets.size - 1) + 1);
  });

  test('no shader compiles while a slider moves', async () => {
    const settings = {
      ...FULL,
      quality: 'low',
      nightVision: { enabled: true },
      ui: { texture: new THREE.DataTexture(new Uint8Array(4)) },
    };
    settings.ui.texture.needsUpdate = true;
    const rig = await createRig(host, { view: litScene(), settings, fresh: true });
    const compiles = [
      vi.spyOn(WebGL2RenderingContext.prototype, 'linkProgram'),
      vi.spyOn(GPUDevice.prototype, 'createRenderPipeline'),
    ];
    const total = () => compiles[0].mock.calls.length + compiles[1].mock.calls.length;
    // An effect that is off at 0 compiles once, when it is first turned on.
    const effects = {
      grade: { saturation: 0.9 },
      exposure: { local: 0.5 },
      lens: { vignette: 0.5, fringe: 0.5, grain: 0.5 },
    };
    rig.set(effects);
    for (let i = 0; i < 2; i++) await rig.frame();
    const before = total();
    expect(before).toBeGreaterThan(5);
    for (const end of [0, 1]) {
      for (const move of sliders(new SettingsStore().schema, rig.settings)) {
        move(end);
        if (end === 0) rig.set(effects);
        rig.render();
      }
    }
    await rig.frame();
    expect(total()).toBe(before);
  });

  test('many rounds of create, render and dispose leave renderer.info where it began', async () => {
    const rig = await createRig(host, { width: 16, height: 16, settings: { ...FULL, quality: 'low' }, fresh: true });
    const { renderer, composer, entry, scene, camera, settings } = rig;
    const info = () => ({
      ...renderer.info.memory,
      programs: renderer.info.programs?.length ?? renderer.info.memory.programs,
    });
    // The first pass stays, so that the rounds share its compiled shaders.
    for (let i = 0; i < 4; i++) await rig.frame();
    const before = info();
    composer?.removePass(rig.hdr);
    // The counts are exact, so any leak shows. On node hosts, each round builds its shaders' text anew, which is slow.
    for (let round = 0; round < (composer ? 200 : 20); round++) {
      const hdr = composer
        ? new entry.HdrPass(camera, settings)
        : new entry.HdrPipeline(renderer, scene, camera, settings);
      composer?.addPass(hdr);
      (composer ?? hdr).render(1 / 60);
      composer?.removePass(hdr);
      hdr.dispose();
    }
    expect(info()).toEqual(before);
    rig.hdr.dispose();
    expect(info().programs).toBeLessThanOrEqual(2);
    // What stays is the scene's picture, and the composer's buffers or three's own tables.
    expect(info().textures).toBeLessThanOrEqual(host === 'pmndrs' ? 2 : 3);
  });

  test('a disposed pass works again, as React StrictMode needs', async () => {
    const rig = await createRig(host, { view: litScene(), settings: FULL });
    const before = await rig.frame();
    rig.hdr.dispose();
    expect((await rig.frame()).agreement(before, 0)).toBe(1);
  });
});
