// Sets the inputs of picture.glsl, depth.glsl and marks.glsl, with which each view's picture starts.
import type { Camera, PerspectiveCamera } from 'three';
import { gamutToXyz } from '../../src/color/gamut.js';
import { workingGamut } from '../../src/gpu/color-spaces.js';
import type { Gpu, Size } from '../../src/gpu/gpu.js';
import { Part, type Linkable } from '../../src/gpu/part.js';
import type { Surface } from '../../src/gpu/surface.js';
import depthShader from '../depth.glsl';
import type { Frame, View } from '../frame.js';
import marksShader from '../marks.glsl';
import pictureShader from '../picture.glsl';
import type { Layers } from './layers.js';

export class ViewInputs {
  private readonly picture = new Part(pictureShader);
  private readonly depth = new Part(depthShader);
  private readonly marks = new Part(marksShader);

  constructor(private readonly gpu: Gpu) {}

  addTo(parts: Linkable[], frame: Frame, view: View, { overlays, markMasks, markedDepth }: Layers): void {
    const { whole, camera } = view;
    const { depth } = frame;
    const { yDown } = this.gpu;
    this.picture
      .option('OVERFLOW_IS_NAN', this.gpu.overflowsToNan)
      .set('opaqueAlpha', frame.background.opaqueAlpha)
      .texture('sceneColor', frame.color)
      .set('colorOrigin', view.x, yDown ? frame.height - 1 - view.y : view.y, yDown ? -1 : 1)
      .set('colorTexelSize', 1 / frame.width, 1 / frame.height)
      .set('sceneSize', view.width, view.height)
      .set('sceneCorner', view.x, view.y)
      .set('hostRows', frame.height)
      .set('wholeSize', whole.width, whole.height)
      .set('tileCorner', whole.x, whole.y)
      .rgb('lumaWeights', gamutToXyz(workingGamut())[1]);
    parts.push(this.picture);
    if (!depth || !camera) return;

    // three sizes a depth texture only when it draws to it.
    const { width, height } = depth.renderTarget ?? (depth.image as Size);
    this.depth
      .texture('sceneDepth', depth)
      .set('depthScale', Math.floor(width) / frame.width, Math.floor(height) / frame.height)
      .option('OVERLAID', !!overlays)
      .texture('overlay', overlays?.texture ?? null);
    this.undoProjection(camera);
    this.marks
      .option('MARKED', !!markMasks)
      .option('MARKS_ANTIALIASED', !!markMasks?.samples)
      .option('MARKED_DEPTH', !!markedDepth)
      .texture('markMasks', markMasks?.texture ?? null)
      .texture('maskDepth', markMasks?.depthTexture ?? null)
      .texture('markedDepth', markedDepth?.depthTexture ?? null);
    parts.push(this.depth, this.marks);
  }

  handOn(color: Surface): void {
    this.picture.texture('sceneColor', color).set('colorOrigin', 0, 0, 1);
    this.picture.set('colorTexelSize', 1 / color.width, 1 / color.height);
  }

  /** Read anew on each frame, so that any change to the camera holds at once. */
  private undoProjection(camera: Camera): void {
    const { depth } = this;
    const { backend, depthEncoding } = this.gpu;
    const m = camera.projectionMatrix.elements;
    const logarithmic = depthEncoding !== 'projected' && m[11] !== 0;
    depth.option('LOG_DEPTH', logarithmic).set('farDepth', camera.reversedDepth ? 0 : 1);

    if (logarithmic) {
      const { near, far } = camera as PerspectiveCamera;
      const floor = Math.max(near, 1e-6);
      if (depthEncoding === 'log-1') depth.set('depthNumerator', Math.log2(far + 1), 0).set('logOffset', -1);
      else depth.set('depthNumerator', Math.log2(far / floor), Math.log2(floor)).set('logOffset', 0);
      return;
    }

    // With z = scale * depth + bias in clip space, distance = (z m15 - m14) / (z m11 - m10).
    const scale = camera.reversedDepth || backend === 'webgpu' ? 1 : 2;
    const bias = 1 - scale;
    const sign = camera.reversedDepth ? -1 : 1;
    depth
      .set('depthNumerator', sign * scale * m[15], sign * (bias * m[15] - m[14]))
      .set('depthDenominator', sign * scale * m[11], sign * (bias * m[11] - m[10]));
  }
}
