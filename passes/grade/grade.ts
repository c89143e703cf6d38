import { gamutToGamut, type Gamut } from '../../src/color/gamut.js';
import { gradeMatrix, hueAxis, hueWindow } from '../../src/color/grade.js';
import { applyLook, isLegacy, takesCameraLog } from '../../src/color/lut-space.js';
import { clamp, mapRgb, transform, type Rgb } from '../../src/color/matrix.js';
import { applyLooks, createSceneGrade } from '../../src/color/reference.js';
import { PQ_PEAK_NITS } from '../../src/color/transfer.js';
import { inputsOf, Part, type Including } from '../../src/gpu/part.js';
import { Resources } from '../../src/gpu/resources.js';
import { Watch } from '../../src/gpu/watch.js';
import type { Values } from '../../src/settings/schema.js';
import { defaultsOf, type Tree } from '../../src/settings/store.js';
import type { Context, Stage } from '../stage.js';
import legacyLooksShader from './legacy-looks.glsl';
import liveGradeShader from './live-grade.glsl';
import { LutTextures } from './lut-texture.js';
import type primariesShader from './primaries.glsl';
import sceneLooksShader from './scene-looks.glsl';
import { grade as group, liveGrade } from './settings.js';
import unmappedLooksShader from './unmapped-looks.glsl';

const settings = { grade: group };
type Settings = Values<typeof settings>;
type Grade = Settings['grade'];

function isNeutral(grade: Tree): boolean {
  return Object.entries(defaultsOf(liveGrade)).every(
    ([name, value]) => JSON.stringify(value) === JSON.stringify(grade[name]),
  );
}

const warnedOf = new WeakSet<object>();

function warnOfUnknownSpace(lut: Grade['lut'], { warn }: Context): void {
  if (!lut || lut.spaceIsKnown || warnedOf.has(lut)) return;
  warnedOf.add(lut);
  warn(
    `the LUT ${JSON.stringify(lut.title)} names no space, so it is read as 'pq'. Most downloads need { space: 'srgb' } in parseLut, or setSpace('srgb') on the loader. Name 'pq' to keep it.`,
  );
}

/** A step of the grade. It sets its inputs, and grades the flat background on the CPU, only when something has changed. */
abstract class GradeStep extends Resources {
  protected readonly textures = this.own(new LutTextures(this.gpu));
  private readonly inputs = new Watch();
  private background: Rgb | null = null;

  protected abstract update(grade: Grade, context: Context): void;
  /** On linear Rec.709. */
  protected abstract apply(grade: Grade, color: Rgb, paperWhiteNits: number): Rgb;

  draw({ grade }: Settings, context: Context): void {
    const { background, gamut } = context;
    const { paperWhiteNits } = context.request.output;
    this.inputs.see(grade).see(context.revision).see(gamut).see(paperWhiteNits);
    if (this.inputs.see(background?.[0]).see(background?.[1]).see(background?.[2]).changed()) {
      this.textures.keep(grade.lut, grade.nextLut);
      this.update(grade, context);
      const graded =
        background && this.apply(grade, transform(gamutToGamut(gamut, 'rec709'), background), paperWhiteNits);
      this.background = graded && transform(gamutToGamut('rec709', gamut), graded);
    }
    context.background = this.background;
  }
}

function setPrimaries(part: Including<typeof primariesShader>, working: Gamut): void {
  inputsOf(part).matrix('gradeFromWorking', gamutToGamut(working, 'rec709'));
  inputsOf(part).matrix('gradeToWorking', gamutToGamut('rec709', working));
}

const actsOnScene = (lut: Grade['lut']): boolean => !!lut && !isLegacy(lut);

class SceneGrade extends GradeStep {
  private readonly live = new Part(liveGradeShader);
  private readonly looks = new Part(sceneLooksShader);
  private readonly unmapped = new Part(unmappedLooksShader);
  private neutral = true;

  override draw(values: Settings, context: Context): void {
    super.draw(values, context);
    if (!this.neutral) context.parts.push(this.live);
    if (!actsOnScene(values.grade.lut) && !actsOnScene(values.grade.nextLut)) return;
    context.parts.push(this.looks);
    context.hasLooks = true;
    if (!context.request.passes.includes('display')) context.parts.push(this.unmapped);
  }

  protected update(grade: Grade, context: Context): void {
    const { gamut, request } = context;
    const { lut, nextLut, fade, intensity, cdl, keepColor } = grade;
    warnOfUnknownSpace(lut, context);
    warnOfUnknownSpace(nextLut, context);
    const [gone, kept] = hueWindow(keepColor.widthDegrees);
    this.neutral = isNeutral(grade);
    setPrimaries(this.live, gamut);
    setPrimaries(this.unmapped, gamut);
    this.live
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
    this.looks
      .texture('firstSceneLut', this.textures.of(lut ?? nextLut))
      .texture('secondSceneLut', this.textures.of(nextLut ?? lut))
      .set('sceneWeights', actsOnScene(lut) ? intensity * (1 - fade) : 0, actsOnScene(nextLut) ? intensity * fade : 0)
      .set('pqUnit', request.output.paperWhiteNits / PQ_PEAK_NITS);
  }

  protected apply(grade: Grade, color: Rgb, paperWhiteNits: number): Rgb {
    return createSceneGrade(grade, paperWhiteNits)(color);
  }
}

class LegacyLooks extends GradeStep {
  private readonly looks = new Part(legacyLooksShader);

  override draw(values: Settings, context: Context): void {
    super.draw(values, context);
    context.parts.push(this.looks);
    context.hasLooks = context.hasDisplayLooks = true;
  }

  protected update({ lut, nextLut, fade, intensity }: Grade): void {
    this.looks
      .texture('firstLegacyLut', this.textures.of(lut ?? nextLut))
      .texture('secondLegacyLut', this.textures.of(nextLut ?? lut))
      .set('legacyWeights', isLegacy(lut) ? intensity * (1 - fade) : 0, isLegacy(nextLut) ? intensity * fade : 0);
  }

  protected apply(grade: Grade, color: Rgb): Rgb {
    const shown = mapRgb(color, (value) => clamp(value, 0, 1));
    return applyLooks(grade, true, shown, (look) => applyLook(look, takesCameraLog(look) ? color : shown, 1));
  }

  override release(): void {
    this.textures.keep();
  }
}

/** Takes exposed light, and gives it graded. Its LUTs are baked by the tone mapper. */
export const grade: Stage<typeof settings> = {
  settings,
  pass: 'grade',
  per: 'picture',
  isOn: () => true,
  create: (gpu) => new SceneGrade(gpu),
};

/** LUTs that were made for a finished SDR picture. */
export const legacyLooks: Stage<typeof settings> = {
  settings,
  pass: 'display',
  per: 'picture',
  followsGrade: true,
  isOn: ({ grade }) => isLegacy(grade.lut) || isLegacy(grade.nextLut),
  create: (gpu) => new LegacyLooks(gpu),
};
