import { DataTexture, DataUtils, HalfFloatType, LinearFilter, RGBAFormat } from 'three';
import { blackbody } from '../color/blackbody.js';
import { gamutToGamut } from '../color/gamut.js';
import { mix, transform } from '../color/matrix.js';
import { workingGamut } from './color-spaces.js';

export interface BlackbodyRampOptions {
  /** The temperature at u = 0. Default 1000. */
  minKelvin?: number;
  /** The temperature at u = 1. Default 6500. */
  maxKelvin?: number;
}

const WIDTH = 256;

/** The colours of `blackbody` along u, in the working colour space. Multiply it by the fire's own brightness. */
export function createBlackbodyRamp({ minKelvin = 1000, maxKelvin = 6500 }: BlackbodyRampOptions = {}): DataTexture {
  const toWorking = gamutToGamut('rec709', workingGamut());
  const texels = Array.from({ length: WIDTH }, (_, i) => [
    ...transform(toWorking, blackbody(mix(minKelvin, maxKelvin, i / (WIDTH - 1)))),
    1,
  ]);
  const texture = new DataTexture(
    Uint16Array.from(texels.flat(), DataUtils.toHalfFloat),
    WIDTH,
    1,
    RGBAFormat,
    HalfFloatType,
  );
  texture.name = 'hdr.blackbody';
  texture.minFilter = texture.magFilter = LinearFilter;
  texture.needsUpdate = true;
  return texture;
}
