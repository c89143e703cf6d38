import { gamutToGamut } from '../../src/color/gamut.js';
import { gradeMatrix, hueAxis, hueWindow } from '../../src/color/grade.js';
import { isLegacy } from '../../src/color/lut-space.js';
import { PQ_PEAK_NITS } from '../../src/color/transfer.js';
import { workingGamut } from '../../src/gpu/color-spaces.js';
import { inputsOf, Part, type Including } from '../../src/gpu/part.js';
import { Watch } from '../../src/gpu/watch.js';
import type { Lut } from '../../src/lut/lut.js';
import { isAtDefaults } from '../../src/settings/store.js';
import type { Context, Stage } from '../stage.js';
import legacyLutsShader from './legacy-luts.glsl';
import liveGradeShader from './live-grade.glsl';
import { LutTextures } from './lut-texture.js';
import type primariesShader from './primaries.glsl';
import sceneLutsShader from './scene-luts.glsl';
import { grade as group, liveGrade as liveSettings } from './settings.js';
import unmappedLutsShader from './unmapped-luts.glsl';

const settings = { grade: group };

const warnedOf = new WeakSet<object>();

function warnOfUnknownSpace(lut: Lut | null, warn: Context['warn']): void {
  if (!lut || lut.spaceIsKnown || warnedOf.has(lut)) return;
  warnedOf.add(lut);
  warn(
    `the LUT ${JSON.stringify(lut.title)} names no space, so it is read as 'pq'. Most downloads need { space: 'srgb' } in parseLut, or setSpace('srgb') on the loader. Name 'pq' to keep it.`,
  );
}

function setPrimaries(part: Including<typeof primariesShader>): void {
  inputsOf(part).matrix('gradeFromWorking', gamutToGamut(workingGamut(), 'rec709'));
  inputsOf(part).matrix('gradeToWorking', gamutToGamut('rec709', workingGamut()));
}

const actsOnScene = (lut: Lut | null): boolean => !!lut && !isLegacy(lut);

/** Takes exposed light, and gives it graded. */
export const liveGrade: Stage<typeof settings> = {
  settings,
  per: 'picture',
  isOn: ({ grade }) => !isAtDefaults(liveSettings, grade),
  create() {
    const part = new Part(liveGradeShader);
    const inputs = new Watch();
    return {
      draw({ grade }, { parts, revision }) {
        const { cdl, keepColor } = grade;
        parts.push(part);
        setPrimaries(part);
        if (!inputs.see(grade).see(revision).changed()) return;
        const [gone, kept] = hueWindow(keepColor.widthDegrees);
        part
          .matrix('gradeMatrix', gradeMatrix(grade))
          .rgb('cdlSlope', cdl.slope)
          .rgb('cdlOffset', cdl.offset)
          .rgb('cdlPower', cdl.power)
          .set('cdlSaturation', cdl.saturation)
          .rgb('shadows', grade.shadows)
          .rgb('midtones', grade.midtones)
          .rgb('highlights', grade.highlights)
          .set('gradeContrast', grade.contrast)
          .set('gradeSaturation', grade.saturation)
          .set('gradeVibrance', grade.vibrance)
          .rgb('keptHue', hueAxis(keepColor.hueDegrees))
          .set('keptWindow', gone, kept)
          .set('keptAmount', keepColor.amount);
      },
    };
  },
};

/** LUTs that take and give scene light. The tone mapper bakes them. */
export const sceneLuts: Stage<typeof settings> = {
  settings,
  per: 'picture',
  isOn: ({ grade }) => actsOnScene(grade.lut) || actsOnScene(grade.nextLut),
  create(gpu) {
    const part = new Part(sceneLutsShader);
    const unmapped = new Part(unmappedLutsShader);
    const textures = new LutTextures(gpu);
    return {
      draw({ grade: { lut, nextLut, fade, intensity } }, { parts, plan, request, warn }) {
        warnOfUnknownSpace(lut, warn);
        warnOfUnknownSpace(nextLut, warn);
        textures.keep(lut, nextLut);
        part
          .texture('firstSceneLut', textures.of(lut ?? nextLut))
          .texture('secondSceneLut', textures.of(nextLut ?? lut))
          .set(
            'sceneWeights',
            actsOnScene(lut) ? intensity * (1 - fade) : 0,
            actsOnScene(nextLut) ? intensity * fade : 0,
          )
          .set('pqUnit', request.output.paperWhiteNits / PQ_PEAK_NITS);
        parts.push(part);
        setPrimaries(unmapped);
        if (!plan.toneMaps) parts.push(unmapped);
      },
      release: () => textures.keep(),
    };
  },
};

/** LUTs that were made for a finished SDR picture. The tone mapper bakes them. */
export const legacyLuts: Stage<typeof settings> = {
  settings,
  per: 'picture',
  isOn: ({ grade }) => isLegacy(grade.lut) || isLegacy(grade.nextLut),
  create(gpu) {
    const part = new Part(legacyLutsShader);
    const textures = new LutTextures(gpu);
    return {
      draw({ grade: { lut, nextLut, fade, intensity } }, { parts }) {
        textures.keep(lut, nextLut);
        part
          .texture('firstLegacyLut', textures.of(lut ?? nextLut))
          .texture('secondLegacyLut', textures.of(nextLut ?? lut))
          .set('legacyWeights', isLegacy(lut) ? intensity * (1 - fade) : 0, isLegacy(nextLut) ? intensity * fade : 0);
        parts.push(part);
      },
      release: () => textures.keep(),
    };
  },
};
