// The frame, from what the host drew to the signal. Each stage acts on what the one before it gives, and everything
// else in the chain follows from this list. The comment on a stage says what it takes and what it gives. A name in
// quotes is a joint, where opt-in stages run.
import { matchBackground, restoreBackground, takeBackground, takeFog } from '../background/background.js';
import { bloom } from '../bloom/bloom.js';
import { coverage } from '../coverage/coverage.js';
import { depthOfField } from '../depth-of-field/depth-of-field.js';
import { displayMap } from '../display-map/display-map.js';
import { developPicture, readCanvasPicture } from '../display-map/kept-look/kept-look.js';
import { smoothEdges } from '../edges/edges.js';
import { displayEffects, effectCamera, effectDepth, sceneEffects } from '../effects/effects.js';
import { addUi, convertPrimaries, encode } from '../encode/encode.js';
import { layExactObjects, liftExactObjects } from '../exact/exact.js';
import { eyeAdaptation } from '../eye-adaptation/eye-adaptation.js';
import { legacyLuts, liveGrade, sceneLuts } from '../grade/grade.js';
import { fringe, grain, vignette } from '../lens/lens.js';
import { localExposure } from '../local-exposure/local-exposure.js';
import { nightAcuity, nightVision } from '../night-vision/night-vision.js';

export const STAGES = [
  'drawn',

  // From a texel of the host's to the scene's own light, exposed.
  readCanvasPicture,
  coverage,
  takeBackground,
  takeFog,
  eyeAdaptation,
  'exposed',

  // What the lens and the eye do to that light: the slot `light` in pixel.glsl.
  depthOfField,
  smoothEdges,
  nightAcuity,
  fringe,
  'focused',
  liftExactObjects,
  localExposure,
  bloom,
  'glowing',
  nightVision,
  restoreBackground,
  vignette,
  developPicture,
  effectCamera,
  effectDepth,
  sceneEffects,

  // From scene light to display light: the slot `display` in display.glsl.
  liveGrade,
  sceneLuts,
  legacyLuts,
  displayMap,
  convertPrimaries,

  // What is done to display light: the slot `finish` in pixel.glsl.
  matchBackground,
  grain,
  layExactObjects,
  displayEffects,
  addUi,
  encode,
] as const;
