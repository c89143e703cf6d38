import type { Color, Object3D, Scene } from 'three';

/** Whether the object is in this scene, and neither it nor an ancestor is hidden. */
export const isShownIn = (object: Object3D | null, scene: Object3D): boolean =>
  !!object?.visible && (object === scene || isShownIn(object.parent, scene));

/** What is behind a scene: a colour, a picture, or nothing but the clear colour. */
export function backgroundOf(scene: Object3D | null): Color | 'picture' | null {
  const background = (scene as Scene | null)?.background;
  return background ? ('isColor' in background ? background : 'picture') : null;
}
