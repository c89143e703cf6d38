/** Nodes along an axis of the baked LUT. */
export const BAKED_SIZES = { low: 33, medium: 60, high: 72 };
/** GT7 takes this many times as many, since it bends both in the deep shadows and far above the peak. */
export const GT7_NODES = 1.25;
