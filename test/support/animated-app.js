// An app that adds its own effect, and animates from one look to another with GSAP.
import gsap from 'gsap';
import * as THREE from 'three';
import { HdrPipeline } from 'host';
import { blendSettings } from 'three-hdr-pipeline';

const onNodes = location.hash === '#webgpu';
const [{ WebGPURenderer }, tsl] = onNodes ? await Promise.all([import('three/webgpu'), import('three/tsl')]) : [{}];
const renderer = onNodes ? await new WebGPURenderer().init() : new THREE.WebGLRenderer();
renderer.setSize(16, 16);
const wall = new THREE.Mesh(
  new THREE.PlaneGeometry(9, 9).translate(0, 0, -1),
  new THREE.MeshBasicMaterial({ color: '#808080' }),
);
const hdr = new HdrPipeline(renderer, new THREE.Scene().add(wall), new THREE.PerspectiveCamera(), {
  display: { mapper: 'none' },
});

const red = onNodes ? tsl.uniform(1) : { value: 1 };
hdr.addEffect({
  uniforms: { red },
  glsl: 'uniform float red; vec4 effect(vec4 color, vec2 uv) { return vec4(color.r * red, color.gba); }',
  node: (color) => tsl.vec4(color.r.mul(red), color.gba),
});

const [day, night] = [{}, { exposure: { compensation: -2 } }];
const dusk = { amount: 0 };
const timeline = gsap.timeline({ paused: true, defaults: { duration: 1, ease: 'none' } });
timeline.to(dusk, { amount: 1, onUpdate: () => blendSettings(hdr.settings, day, night, dusk.amount) }, 0);
timeline.to(red, { value: 0 }, 0).to(hdr.settings.bloom, { intensity: 1 }, 0);

const pen = new OffscreenCanvas(16, 16).getContext('2d');
window.seen = [0, 0.5, 1].map((progress) => {
  timeline.progress(progress);
  hdr.render();
  pen.drawImage(renderer.domElement, 0, 0);
  return [...pen.getImageData(8, 8, 1, 1).data.slice(0, 2), hdr.settings.bloom.intensity];
});
