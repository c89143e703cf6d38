// The single passes, for either composer.
import type { Camera } from 'three';
import type { Hdr } from '../../passes/chain/members.js';
import type { HdrOptions } from '../../passes/chain/settings.js';
import { checkCamera, type ComposerChain } from './composer-chain.js';
import { SinglePassChain, type SinglePassName } from './single-pass-chain.js';

export interface SinglePasses<Pass> {
  /** Exposes the scene, and applies night vision. */
  EyeAdaptationPass: new (settings?: HdrOptions) => Pass;
  /** Depth of field. It is on unless the settings say otherwise. */
  DepthOfFieldPass: new (camera: Camera, settings?: HdrOptions) => Pass;
  /** Adds glow to exposed light. */
  BloomPass: new (settings?: HdrOptions) => Pass;
  /** The live grade and the LUTs. A legacy LUT is handed on to the `DisplayMapPass` that follows. */
  GradePass: new (settings?: HdrOptions) => Pass;
  /** Maps graded light to the display's range and gamut. */
  DisplayMapPass: new (settings?: HdrOptions) => Pass;
  /** Adds the UI, encodes and dithers. Give it the same `display` settings as the `DisplayMapPass`. */
  EncodePass: new (settings?: HdrOptions) => Pass;
}

type PassClass<Pass> = new (chain: ComposerChain, camera: Camera | undefined, name: string) => Pass;

/** `floatFix` says how this composer gets float buffers. */
export function defineSinglePasses<Pass extends Hdr>(Base: PassClass<Pass>, floatFix: string): SinglePasses<Pass> {
  const define = (name: SinglePassName): new (settings?: HdrOptions, camera?: Camera) => Hdr => {
    class SinglePass extends (Base as PassClass<Hdr>) {
      constructor(settings?: HdrOptions, camera?: Camera) {
        super(new SinglePassChain(name, settings, floatFix), camera, name);
      }
    }
    return Object.defineProperty(SinglePass, 'name', { value: name });
  };
  const passes: SinglePasses<Hdr> = {
    EyeAdaptationPass: define('EyeAdaptationPass'),
    DepthOfFieldPass: class DepthOfFieldPass extends define('DepthOfFieldPass') {
      constructor(camera: Camera, settings?: HdrOptions) {
        super(settings, checkCamera(camera));
        this.settings.depthOfField.enabled = settings?.depthOfField?.enabled ?? true;
      }
    },
    BloomPass: define('BloomPass'),
    GradePass: define('GradePass'),
    DisplayMapPass: define('DisplayMapPass'),
    EncodePass: define('EncodePass'),
  };
  return passes as SinglePasses<Pass>;
}
