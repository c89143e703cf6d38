import { expect, test } from 'vitest';
import { glslToTsl } from '../../tools/glsl-to-tsl.ts';

const STRUCT = `struct Pair {
  float a;
};
Pair grow(Pair pair) {
  pair.a += 1.0;
  return pair;
}`;
const translate = (body) => glslToTsl([{ path: 'mine.glsl', includes: [], choices: [], body }]);
const inFunction = (lines, head = STRUCT) => `${head}\nfloat f(float x) {\n${lines}\nreturn x;\n}`;

test('what is in the language is translated', () => {
  expect(translate(inFunction('Pair p = Pair(x); p = grow(grow(p)); x = p.a;'))).toContain(
    'scope.grow(scope.grow(p_))',
  );
});

test.each([
  ['Pair p = Pair(x); Pair q = p;', /copy of a struct in q/],
  ['Pair p = Pair(x); Pair q = grow(p);', /copy of a struct in q/],
  ['Pair p = Pair(x); p = Pair(2.0);', /another struct to p/],
  ['Pair p = Pair(x); Pair q = Pair(x); p = grow(q);', /another struct to p/],
  ['for (int i = 4; i > 0; i++) { x += 1.0; }', /a loop/],
  ['for (int i = 0; i < 4; i += 2) { x += 1.0; }', /a loop/],
  ['int k = 0; for (int i = 0; k < 4; i++) { k += 2; }', /a loop/],
  ['for (int i = 0; i < 4; i++) { break; }', /Break/],
  ['if (x > 0.0) { return 1.0; }', /Return/],
  ['x = missing;', /unknown name missing/],
  ['x %= 2.0;', /statement/],
  ['float a = 1.0, b = 2.0;', /statement/],
  ['mat4 m = mat4(1.0);', /not made of its columns/],
  ['float list[2];', /an array/],
  ['#if 0\nx = 1.0;\n#endif', /preprocessor/],
  ['x = texelFetch(map, ivec2(0), 1).r;', /level other than 0/, 'uniform sampler2D map;'],
  ['x = 1.0;', /kind of uniform/, 'uniform int count;'],
  ['x = A;', /declaration of A/, 'const float A = 1.0, B = 2.0;'],
  ['x = g(x);', /out parameter y/, 'float g(out float y) {\ny = 1.0;\nreturn y;\n}'],
  ['x = 1.0;', /not returned/, `${STRUCT}\nfloat g(Pair p) {\np.a = 1.0;\nreturn p.a;\n}`],
])('%s is a build error that names the file and the cause', (lines, cause, head) => {
  expect(() => translate(inFunction(lines, head))).toThrow(cause);
  expect(() => translate(inFunction(lines, head))).toThrow(/^mine\.glsl: /);
});
