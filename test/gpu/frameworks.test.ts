import { describe, expect, test } from 'vitest';
import * as THREE from 'three';
import { applySettings, blendSettings } from 'three-hdr-pipeline';
import { captureExr } from 'three-hdr-pipeline/capture';
import { computed, isReactive, ref } from 'vue';
import { createRig, HOSTS, PIPELINES } from '../support/rig.ts';
import { disc, sceneOf } from '../support/scenes.ts';

describe.each(HOSTS)('%s', (host) => {
  test("the pipeline or pass, its settings and a marked mesh work inside Vue's ref()", async () => {
    const view = sceneOf('#000000', (camera) => [disc(camera, 5, [0.5, 0.5], 0.15, [0.3, 0, 0])]);
    const rig = await createRig(host, { width: 96, height: 96, view, settings: { exposure: { auto: false } } });
    const [hdr, settings, mesh] = [rig.hdr, rig.settings, view.scene.children[0]].map((each) => ref(each).value);
    expect([hdr, settings, mesh].map(isReactive)).toEqual([true, true, true]);
    if (PIPELINES.includes(host)) Object.assign((rig.hdr = hdr), { scene: ref(view.scene).value, renderScale: 1 });
    const halo = async () => (await rig.frame()).at(65, 48)[0];
    const intensity = computed(() => hdr.settings.bloom.intensity);
    expect([await halo(), intensity.value]).toEqual([0, 0.15]);

    hdr.mark(mesh, { glow: 1 });
    const once = await halo();
    hdr.settings.bloom.intensity = 0.6;
    expect([once > 30, (await halo()) > once + 20, intensity.value]).toEqual([true, true, 0.6]);
    applySettings(settings, ref({ bloom: { intensity: 0 }, depthOfField: { focusTarget: mesh } }).value);
    expect([await halo(), rig.settings.depthOfField.focusTarget === view.scene.children[0]]).toEqual([0, true]);
    blendSettings(settings, { bloom: { intensity: 0.15 } }, {}, 0.5);
    expect(await halo()).toBe(once);
    hdr.mark(view.scene.children[0], null);
    expect(await halo()).toBe(0);

    if (host === 'webgl') {
      await hdr.compileAsync();
      const capture = captureExr(hdr);
      rig.render();
      expect((await capture).size).toBeGreaterThan(100);
    }
    hdr.camera = ref(new THREE.PerspectiveCamera()).value;
    expect(hdr.status.backend).toBeTruthy();
    hdr.dispose();
    expect(hdr.status.backend).toBeNull();
  });
});
