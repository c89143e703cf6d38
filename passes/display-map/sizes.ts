/** Nodes along an axis of the baked LUT. */
export const BAKED_SIZES = { low: 33, medium: 60, high: 72 };
