import type { Controller, GUI } from 'lil-gui';
import { CanvasTexture, SRGBColorSpace, type Texture } from 'three';
import { addFileControls, onlyWhile } from './file-controls.js';

/** Loads a picture into a setting that holds a texture, and removes it. It frees only the textures that it has made. */
export function addImageControls(gui: GUI, values: Record<string, Texture | null>, key: string): Controller[] {
  let own: Texture | null = null;
  const replace = (texture: Texture | null): void => {
    own?.dispose();
    values[key] = own = texture;
  };
  const read = async (file: File): Promise<void> => {
    const bitmap = await createImageBitmap(file, { imageOrientation: 'flipY' }).catch((cause: unknown) => {
      throw new Error(`${file.name} is not a picture that this browser can read.`, { cause });
    });
    replace(Object.assign(new CanvasTexture(bitmap), { colorSpace: SRGBColorSpace, flipY: false }));
  };
  return [
    ...addFileControls(gui, key, 'image/*', read),
    onlyWhile(() => !!values[key], gui.add({ remove: () => replace(null) }, 'remove').name(`Remove ${key}`)),
  ];
}
