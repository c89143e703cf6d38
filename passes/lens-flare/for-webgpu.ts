import { withCode } from '../stage.js';
import { lensFlare as stage } from './lens-flare.js';
import code from './lens-flare.ts?tsl';

export const lensFlare = withCode(stage, code);
