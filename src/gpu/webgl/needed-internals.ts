// The members of WebGLRenderer that we wrap or read beyond its documented API. Some appear only once it has drawn.
import { ColorManagement, type Material, type RenderTarget, type Texture, type WebGLRenderer } from 'three';
import { requireMembers, requireThree } from '../requirements.js';

export function requireWebGlInternals(renderer: WebGLRenderer): void {
  requireThree('webgl', 168);
  requireMembers('renderer', renderer, '_outputColorSpace renderBufferDirect properties.get info.render.frame');
  requireMembers('renderer', renderer, 'extensions.has extensions.get capabilities.maxTextureSize');
  requireMembers('renderer.state', renderer.state, 'setMaterial setBlending bindFramebuffer buffers.depth.setMask');
  requireMembers('renderer.state.buffers.color', renderer.state.buffers.color, 'setClear setLocked setMask');
  if ('define' in ColorManagement) requireMembers('ColorManagement', ColorManagement, 'spaces');
}

function requireProperties(renderer: WebGLRenderer, name: string, owner: object, paths: string): void {
  requireMembers(`renderer.properties.get(${name})`, renderer.properties.get(owner) as object, paths);
}

/** Of a target that is current, and a material that is being drawn to it. */
export function requireDrawInternals(renderer: WebGLRenderer, target: RenderTarget, material: Material): void {
  requireProperties(renderer, 'target', target, '__webglFramebuffer');
  requireProperties(
    renderer,
    'material',
    material,
    '__version currentProgram.fragmentShader currentProgram.getUniforms',
  );
}

/** Of a texture that is on the GPU. */
export const requireTextureInternals = (renderer: WebGLRenderer, texture: Texture): void =>
  requireProperties(renderer, 'texture', texture, '__webglTexture');
