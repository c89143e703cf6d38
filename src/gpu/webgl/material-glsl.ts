// What is added to the final text of a material's shaders. The material's own `main` is renamed and runs first.
// Every name begins with "hdr", as the app's macros apply here too.
import { withNewLookUps, withoutComments } from './shader-material-glsl.js';
import { Cover } from '../masked-objects.js';

const VERSION = /^#version.*\n/;
const OUTPUT = /(?:\blayout\s*\([^)]*\)\s*)?\bout\s+(?:\w+p\s+)?(\w+)\s+(\w+)\s*;/g;
/** How three begins the two functions that it writes for each material. A raw shader has neither. */
const CURVE = 'vec3 toneMapping( vec3 color ) { return';
const ENCODING = 'vec4 linearToOutputTexel( vec4 value ) {';
/** How three's fog, and most that replace it, mix their colour in. */
const FOG_MIX = /(gl_FragColor\.(?:rgb|xyz)\s*=\s*)mix(?=\s*\(\s*gl_FragColor\.(?:rgb|xyz)\s*,)/g;

export const isGlsl1 = (source: string): boolean => !VERSION.test(source);

const afterMain = (source: string, declarations: string, statements: string): string =>
  `${source.replace(/^(#version.*\n)?/, '$&#define main hdrMain\n')}
#undef main
precision highp float;${declarations}void main(){hdrMain();${statements}}`;

/** The shader with a place for its one output, and that output's name. Null if it has none, or several. */
function withOutput(source: string): [source: string, output: string] | null {
  if (isGlsl1(source)) return [source, source.includes('gl_FragData') ? 'gl_FragData[0]' : 'gl_FragColor'];
  const code = withoutComments(source);
  const outputs = [...code.matchAll(OUTPUT)];
  if (!outputs.length || outputs.some(([, type, name]) => type !== 'vec4' || name !== outputs[0][2])) return null;
  return [code.replace(OUTPUT, 'layout(location=0) out highp vec4 $2;'), outputs[0][2]];
}

/** GLSL 1 has no second output. A shader that uses a name of GLSL 3's will not compile after this. */
export function toGlsl3(source: string, isVertex: boolean): string {
  const inputs = isVertex
    ? '#define attribute in\n#define varying out'
    : '#define varying in\n#define gl_FragColor hdrColor\nout highp vec4 hdrColor;';
  const body = withNewLookUps(source.replace(/^\s*#extension.*/gm, ''));
  return `#version 300 es\n${inputs}\n${body}`;
}

export const withPointScale = (vertexShader: string): string =>
  afterMain(vertexShader, 'uniform float hdrPointScale;', 'gl_PointSize*=hdrPointScale;');

/** Replaces the result with `hdrMask`, wherever it covers more than that vector's fourth number. */
export function withMask(fragmentShader: string): string | null {
  const [source, output] = withOutput(fragmentShader) ?? [];
  if (!source) return null;
  return afterMain(
    source,
    'uniform vec4 hdrMask;uniform int hdrCover;',
    `vec4 hdrOwn=${output};
if(hdrCover==${Cover.light})hdrOwn[3]*=max(hdrOwn[0],max(hdrOwn[1],hdrOwn[2]));
float hdrCoverage=hdrCover==${Cover.all}?1.:min(hdrOwn[3],1.);
if(hdrCoverage<=hdrMask[3])discard;
${output}=vec4(hdrMask.rgb,hdrCoverage);`,
  );
}

/** IEC 61966-2-1. Above white it goes on as a straight line, as the curve would turn a slight overshoot into a flood. */
const DECODE_SRGB = `mix(hdrCodes/12.92,pow((min(hdrCodes,1.)+.055)/1.055,vec3(2.4)),step(.04045,hdrCodes))
+max(hdrCodes-1.,0.)*2.275`;

/**
 * `hdrLight` is the light that `hdrShown` stands for. When the shader has changed its colour since, by means that we
 * do not see, the light is scaled as far as the colour was, and the rest is taken for codes.
 */
const followLight = (isLinear: boolean): string => `
vec3 hdrLight=vec3(0),hdrShown=vec3(0);bool hdrIsCurved=false;
vec3 hdrDecode(vec3 hdrCodes){return ${isLinear ? 'hdrCodes' : DECODE_SRGB};}
vec3 hdrRestOf(vec3 hdrNow){
float hdrKept=clamp((dot(hdrNow,hdrShown)+1e-12)/(dot(hdrShown,hdrShown)+1e-12),0.,1.);
hdrLight*=hdrKept;
return max(hdrNow-hdrShown*hdrKept,0.);}`;

const CURVE_HOOK = `
vec3 toneMapping(highp vec3 hdrColor){hdrIsCurved=true;hdrLight=hdrColor*toneMappingExposure;return hdrShown=hdrCurve(hdrColor);}`;

const ENCODING_PROTOTYPES = `highp vec4 linearToOutputTexel(highp vec4 hdrColor);
${['highp float', 'highp vec3', 'bvec3'].map((type) => `highp vec3 hdrMix(highp vec3,highp vec3,${type});`).join('')}`;

const ENCODING_HOOKS = `
vec4 linearToOutputTexel(highp vec4 hdrColor){
vec3 hdrRest=hdrRestOf(hdrColor.rgb);
hdrLight=hdrIsCurved?hdrLight+hdrRest:hdrColor.rgb;
hdrColor=hdrEncode(hdrColor);hdrShown=hdrColor.rgb;return hdrColor;}
vec3 hdrMix(vec3 hdrOwn,vec3 hdrFog,vec3 hdrAmount){
if(hdrOwn!=hdrShown){vec3 hdrRest=hdrRestOf(hdrOwn);hdrLight+=hdrDecode(hdrRest);}
hdrLight=mix(hdrLight,hdrDecode(max(hdrFog,0.)),hdrAmount);
return hdrShown=mix(hdrOwn,hdrFog,hdrAmount);}
vec3 hdrMix(vec3 hdrOwn,vec3 hdrFog,float hdrAmount){return hdrMix(hdrOwn,hdrFog,vec3(hdrAmount));}
vec3 hdrMix(vec3 hdrOwn,vec3 hdrFog,bvec3 hdrAmount){return hdrMix(hdrOwn,hdrFog,vec3(hdrAmount));}`;

/**
 * A canvas clamps what a shader writes before it blends, and many shaders rely on that. So codes above white count as
 * light only as far as they are opaque. The most that it writes is just under the largest half float.
 */
const writeLight = (output: string): string => `
float hdrAlpha=clamp(${output}[3],0.,1.);
if(${output}.rgb!=hdrShown){
vec3 hdrRest=hdrRestOf(${output}.rgb);
hdrRest=mix(min(hdrRest,1.),hdrRest,hdrAlpha*hdrAlpha);
float hdrWeight=1.;
#ifdef PREMULTIPLIED_ALPHA
hdrWeight=clamp(max(max(hdrRest[0],hdrRest[1]),max(hdrRest[2],hdrAlpha)),1e-4,1.);
#endif
hdrLight+=hdrDecode(hdrRest/hdrWeight)*hdrWeight;}
hdrLightOutput=vec4(clamp(hdrLight,0.,6e4),hdrAlpha);`;

/**
 * Leaves the result as it is, and writes to a second output the light that it stands for: the colour before the tone
 * curve, exposed, with fog and alpha applied as to linear light. `isLinear` says that the result is not encoded.
 */
export function withLight(fragmentShader: string, isLinear: boolean): string | null {
  const [own, output] = withOutput(fragmentShader) ?? [];
  if (!own || !output) return null;
  let source = own;
  let hooks = followLight(isLinear);
  if (source.includes(CURVE)) {
    source = source.replace(CURVE, 'highp vec3 toneMapping(highp vec3);vec3 hdrCurve(vec3 color){return');
    hooks += CURVE_HOOK;
  }
  if (source.includes(ENCODING)) {
    source = source.replace(ENCODING, `${ENCODING_PROTOTYPES}vec4 hdrEncode(vec4 value){`).replace(FOG_MIX, '$1hdrMix');
    hooks += ENCODING_HOOKS;
  }
  return afterMain(source, `layout(location=1) out vec4 hdrLightOutput;${hooks}`, writeLight(output));
}
