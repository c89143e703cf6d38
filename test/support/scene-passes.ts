// A composer with other passes before ours, on a scene that shows whether the focus is right.
import { barScene, expectFocused, FOCUS } from './bars.ts';
import { createRig } from './rig.ts';

export const SIDE = 96;

/** `replaces` says that the passes draw the scene in place of the render pass. */
export async function rigWith(host, build, replaces, options) {
  const view = barScene();
  const rig = await createRig(host, { width: SIDE, height: SIDE, view, settings: FOCUS, ...options });
  if (replaces) rig.composer.removePass(rig.renderPass);
  rig.composer.removePass(rig.hdr);
  const passes = build(rig);
  rig.passes.push(...passes);
  for (const pass of [...passes, rig.hdr]) rig.composer.addPass(pass);
  return rig;
}

export async function expectSteadily(rig, check = expectFocused) {
  for (let frame = 0; frame < 4; frame++) check(await rig.frame(), {}, `frame ${frame}`);
}
