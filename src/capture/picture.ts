/** Premultiplied RGBA, bottom row first. */
export interface Picture {
  width: number;
  height: number;
  rgba: Float32Array;
}

/** How a signal is named in a file: ITU-T H.273's numbers, and WebCodecs' words. */
export const TRANSFERS = {
  hdr10: { code: 16, name: 'pq' },
  hlg: { code: 18, name: 'hlg' },
};

export type HdrEncoding = keyof typeof TRANSFERS;

export function checkEncoding(encoding: HdrEncoding): HdrEncoding {
  if (Object.hasOwn(TRANSFERS, encoding)) return encoding;
  throw new RangeError(`encoding must be one of '${Object.keys(TRANSFERS).join("', '")}'; got "${encoding}".`);
}
