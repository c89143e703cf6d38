import { DoubleSide, Ray, Raycaster, Vector2, Vector3 } from 'three';
import { MeshBVH } from 'three-mesh-bvh';
import type { GreyScene } from './scenes.ts';

export interface TracedPixel {
  /** Counted from the top left, row by row. */
  index: number;
  visibility: number;
}

const RAYS = 256;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
/** Lifts a ray off its own surface. */
const LIFT = 1e-3;

/** For the pixels of a sparse grid that show a surface: the share of cosine-weighted rays that hit nothing within the radius. */
export function traceVisibility(view: GreyScene, width: number, height: number, spacing: number): TracedPixel[] {
  const { geometry, camera, radius } = view;
  const tree = new MeshBVH(geometry.clone());
  const [caster, ray, traced] = [new Raycaster(), new Ray(), [] as TracedPixel[]];
  camera.updateMatrixWorld();
  for (let y = 0; y < height; y += spacing) {
    for (let x = y % (2 * spacing - 1); x < width; x += spacing) {
      caster.setFromCamera(new Vector2((2 * x + 1) / width - 1, (2 * y + 1) / height - 1), camera);
      const { point, face } = tree.raycastFirst(caster.ray) ?? {};
      if (!point || !face) continue;
      const { normal } = face;
      const across = new Vector3(0.3, 0.5, 0.8).cross(normal).normalize();
      let open = 0;
      ray.origin.copy(point).addScaledVector(normal, LIFT);
      for (let i = 0; i < RAYS; i++) {
        const share = (i + 0.5) / RAYS;
        ray.direction.copy(across).applyAxisAngle(normal, i * GOLDEN_ANGLE);
        ray.direction.multiplyScalar(Math.sqrt(share)).addScaledVector(normal, Math.sqrt(1 - share));
        if (!tree.raycastFirst(ray, DoubleSide, 0, radius)) open++;
      }
      traced.push({ index: (height - 1 - y) * width + x, visibility: open / RAYS });
    }
  }
  return traced;
}
