import { choice, type Changes, type Values } from '../src/settings/schema.js';
import { bloom } from './bloom/settings.js';
import { depthOfField } from './depth-of-field/settings.js';
import { display } from './display-map/settings.js';
import { ui } from './encode/settings.js';
import { exposure } from './eye-adaptation/settings.js';
import { grade } from './grade/settings.js';
import { nightVision } from './night-vision/settings.js';

export const schema = {
  /** Trades the resolution of bloom, depth of field and the baked LUT against speed. */
  quality: choice(['low', 'medium', 'high'], 'medium'),
  exposure,
  depthOfField,
  bloom,
  nightVision,
  grade,
  display,
  ui,
};

/** Every setting. Assign to any of them at any time; a bad value throws and changes nothing. */
export type HdrSettings = Values<typeof schema>;

/** Any part of the settings. */
export type HdrOptions = Changes<typeof schema>;
