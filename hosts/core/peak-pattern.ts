import { Group, Mesh, MeshBasicMaterial, PlaneGeometry, type Object3D } from 'three';
import { chainOf, type Hdr } from '../../passes/chain/members.js';

/** A step that is easy to see while the display can still show it. */
const INNER_SHARE = 0.85;

/**
 * A card, one unit wide, for finding a display's peak. It shows the present `display.hdrPeakNits`, around a square
 * that is a little dimmer. Let the user raise that setting as far as the square stays visible.
 */
export function createPeakPattern(hdr: Hdr): Object3D {
  const { display } = chainOf(hdr).store.values;
  const pattern = new Group();
  for (const [side, fraction] of [
    [1, 1],
    [0.4, INNER_SHARE],
  ]) {
    const material = new MeshBasicMaterial({ fog: false, depthTest: false, transparent: true });
    const card = new Mesh(new PlaneGeometry(side, side), material);
    card.renderOrder = 1e6 + pattern.children.length;
    card.onBeforeRender = () => void material.color.setScalar((fraction * display.hdrPeakNits) / display.sdrPeakNits);
    pattern.add(card);
  }
  hdr.mark(pattern, { exact: true });
  return pattern;
}
