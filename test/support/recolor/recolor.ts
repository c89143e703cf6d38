// An opt-in stage for the tests. It hands on another picture.
import { Matrix4 } from 'three';
import { Resources } from '../../../src/gpu/resources.ts';
import { fadingFlag, number } from '../../../src/settings/schema.ts';
import shader from './recolor.frag';

/** Red takes green, green takes blue, and blue takes red. */
const ROTATION = new Matrix4().set(0, 1, 0, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 1);

class Recolor extends Resources {
  mirror = this.kernel(shader);
  result = this.surface('recolor', 'half', true);

  draw({ recolor }, { parts, view, handOn }) {
    this.mirror.after(parts).transform('recolorMatrix', ROTATION).set('recolorAmount', recolor.amount);
    this.mirror.draw(this.result.resize(view.width, view.height));
    handOn(this.result);
  }
}

export const recolor = {
  name: 'recolor',
  joinsAt: 'drawn',
  settings: { recolor: { enabled: fadingFlag(true, 'amount'), amount: number(1, 0, 1) } },
  isOn: ({ recolor }) => recolor.enabled,
  create: (gpu) => new Recolor(gpu),
};
