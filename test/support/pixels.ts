import * as THREE from 'three';

/** Values with the top row first. */
export class Pixels {
  constructor(width, height, data, bottomFirst = false) {
    this.width = width;
    this.height = height;
    this.data = bottomFirst
      ? data.map((_, i) => data[i + 4 * width * (height - 1 - 2 * Math.floor(i / 4 / width))])
      : data;
  }
  at = (x, y) => [...this.data.subarray(4 * (y * this.width + x), 4 * (y * this.width + x + 1))];
  rgb = (index) => [...this.data.subarray(4 * index, 4 * index + 3)];
  row = (y, channel = 1) => Array.from({ length: this.width }, (_, x) => this.at(x, y)[channel]);
  /** All pixels, as RGBA. */
  get all() {
    return Array.from({ length: this.width * this.height }, (_, i) => [...this.data.subarray(4 * i, 4 * i + 4)]);
  }
  /** The mean difference from the other picture, in codes. */
  meanGap = (other) =>
    this.data.reduce((total, value, i) => total + Math.abs(value - other.data[i]), 0) / (0.75 * this.data.length);
  /** The share of values within `codes` of the other picture's. */
  agreement = (other, codes) =>
    this.data.filter((value, i) => Math.abs(value - other.data[i]) <= codes).length / this.data.length;
}

export async function readWebGpuCanvas(canvas) {
  const context = canvas.getContext('webgpu');
  const { device, format } = context.getConfiguration();
  const { width, height } = canvas;
  const half = format === 'rgba16float';
  const bytesPerRow = Math.ceil((width * (half ? 8 : 4)) / 256) * 256;
  const buffer = device.createBuffer({
    size: bytesPerRow * height,
    usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ,
  });
  const encoder = device.createCommandEncoder();
  encoder.copyTextureToBuffer({ texture: context.getCurrentTexture() }, { buffer, bytesPerRow }, [width, height]);
  device.queue.submit([encoder.finish()]);
  await buffer.mapAsync(GPUMapMode.READ);
  const raw = new (half ? Uint16Array : Uint8Array)(buffer.getMappedRange());
  const data = new Float32Array(4 * width * height).map((_, i) => {
    const swapped = format === 'bgra8unorm' && i % 2 === 0 ? i ^ 2 : i;
    const value = raw[(Math.floor(i / 4 / width) * bytesPerRow) / raw.BYTES_PER_ELEMENT + (swapped % (4 * width))];
    return half ? 255 * THREE.DataUtils.fromHalfFloat(value) : value;
  });
  buffer.destroy();
  return new Pixels(width, height, data);
}

/** The canvas as presented, premultiplied, in codes of 255. Call it in the same task as the draw. */
export async function readCanvas(renderer) {
  const gl = renderer.getContext();
  if (!gl.readPixels) return readWebGpuCanvas(renderer.domElement);
  const { width, height } = renderer.domElement;
  const half = gl.drawingBufferFormat === gl.RGBA16F;
  const data = new (half ? Float32Array : Uint8Array)(4 * width * height);
  const bound = gl.getParameter(gl.READ_FRAMEBUFFER_BINDING);
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, null);
  gl.readPixels(0, 0, width, height, gl.RGBA, half ? gl.FLOAT : gl.UNSIGNED_BYTE, data);
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, bound);
  return new Pixels(
    width,
    height,
    Float32Array.from(data, (value) => (half ? 255 * value : value)),
    true,
  );
}
