// Writes a linked kernel as plain GLSL.
import type { Linked } from '../gpu.js';
import type { ShaderLibrary } from '../shader-library.js';
import { declarations, SYNTAX } from '../shader.js';

export const PRECISION = 'precision highp float;precision highp int;precision highp sampler2D;';

/** A slot hands its first argument through each function that extends it. */
function defineSlots({ files, stepsOf }: Linked): string[] {
  return declarations(files, SYNTAX.slot).map(([type, slot, parameters]) => {
    const names = parameters.replace(/\w+ /g, '');
    const [first] = names.split(',');
    const steps = stepsOf(slot).map((step) => `${first}=${step}(${names});`);
    return `${type} ${slot}(${parameters}){${steps.join('')}return ${first};}`;
  });
}

export function writeGlsl(
  linked: Linked,
  shaders: ShaderLibrary<string>,
): { vertexShader: string; fragmentShader: string } {
  const { files, options } = linked;
  const body = [
    ...files.map((file) => file.header + (file.imported?.prototype ?? shaders.of(file))),
    ...defineSlots(linked),
  ]
    .join('')
    .replace(SYNTAX.option, (_, name: string, value?: string) => `${options[name] === (value ?? true)}`)
    .replace(SYNTAX.pixel, '$1 $2=$1(0);')
    .replace(SYNTAX.slot, '$1 $2($3);')
    .replace(SYNTAX.extend, '');
  const computeOnce = declarations(files, SYNTAX.once).map(([, name, compute]) => `${name}=${compute}();`);
  const imported = (stage: 'vertex' | 'fragment'): string => files.map((file) => file.imported?.[stage] ?? '').join('');
  // A `once` value is the same at each corner. It is not `flat`, as such a draw takes a slow path in ANGLE on Metal.
  return {
    // The vertex stage has no derivatives, and calls nothing that uses them.
    vertexShader: `${PRECISION}${body.replace(SYNTAX.once, 'out $1 $2;').replaceAll('fwidth(', '(')}
in vec3 position;out vec2 vUv;void main(){spriteIndex=position.z;${computeOnce.join('')}vUv=position.xy;gl_Position=placeCorner(vUv);}${imported('vertex')}`,
    fragmentShader: `${PRECISION}${body.replace(SYNTAX.once, 'in $1 $2;')}
in vec2 vUv;out vec4 fragColor;void main(){fragColor=shadeTexel(vUv);}${imported('fragment')}`,
  };
}
