import { withCode } from '../stage.js';
import { refinement as stage } from './refinement.js';
import code from './refinement.ts?tsl';

export const refinement = withCode(stage, code);
