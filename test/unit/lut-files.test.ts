import fc from 'fast-check';
import { encode } from 'fast-png';
import { describe, expect, test } from 'vitest';
import { parseLut } from 'three-hdr-pipeline';
import { largestGap, warm } from '../support/numbers.ts';

const nodes = (size) =>
  Array.from({ length: size ** 3 }, (_, i) =>
    [1, size, size * size].map((stride) => (Math.floor(i / stride) % size) / (size - 1)),
  );
const cube = (spell = (v) => v.toFixed(6), gap = ' ') =>
  `TITLE "Été"\nLUT_3D_SIZE 3\n${nodes(3)
    .map((c) => look(c).map(spell).join(gap))
    .join('\n')}\n`;
// Being linear, it comes back exactly from any grid. It goes below 0 and above 1.
const look = (c) => warm(c).map((v) => 1.1 * v - 0.05);
const PROBES = [
  [0, 0, 0],
  [1, 1, 1],
  [0.2, 0.7, 0.4],
  [0.9, 0.1, 0.55],
];
const CLEAN = cube();

const expectMap = (lut, map, tolerance = 1e-5) =>
  PROBES.forEach((c) => expect(largestGap(lut.apply(c), map(c))).toBeLessThan(tolerance));

describe('.cube', () => {
  test.each(
    Object.entries({
      plain: CLEAN,
      'Windows line ends': CLEAN.replaceAll('\n', '\r\n'),
      'old Mac line ends': CLEAN.replaceAll('\n', '\r'),
      'no last line end': CLEAN.trim(),
      'a byte order mark in text': `\uFEFF${CLEAN}`,
      'UTF-8 with a mark': Buffer.from(`\uFEFF${CLEAN}`),
      'UTF-16LE': Buffer.from(`\uFEFF${CLEAN}`, 'utf16le'),
      'UTF-16BE': Buffer.from(`\uFEFF${CLEAN}`, 'utf16le').swap16(),
      'UTF-16 without a mark': Buffer.from(CLEAN, 'utf16le'),
      'Windows-1252': Buffer.from(CLEAN, 'latin1'),
      'an ArrayBuffer': new TextEncoder().encode(CLEAN).buffer,
      'tabs and indents': cube(undefined, '\t ').replaceAll('\n', ' \n\t'),
      'comments everywhere': `# LUT_3D_SIZE 9\n${CLEAN.replaceAll('\n', ' # 1 2 3\n\n# more\n')}`,
      exponents: cube((v) => v.toExponential(6).toUpperCase()),
      'bare points and plus signs': cube((v) => v.toFixed(6).replace(/^0\./, '+.').replace('-0.', '-.')),
      'many digits': cube((v) => v.toFixed(25)),
      'decimal commas': cube((v) => v.toFixed(6).replace('.', ',')),
      'commas between numbers': cube(undefined, ', '),
      'lower case': CLEAN.replace('LUT_3D_SIZE', 'lut_3d_size').replace('TITLE', 'title'),
      'vendor keywords': CLEAN.replace('\n', '\nCREATED_BY A Tool\nVENDOR_GAIN 1 2 3\n'),
    }),
  )('%s', (_, data) => {
    const lut = parseLut(data, 'wrong-extension.3dl');
    expectMap(lut, look);
    expect([lut.title, lut.space]).toEqual(['Été', 'pq']);
  });

  test('domains, in both dialects', () => {
    expectMap(parseLut(`DOMAIN_MIN -1 0 0\nDOMAIN_MAX 1 2 4\n${CLEAN}`), ([r, g, b]) =>
      look([(r + 1) / 2, g / 2, b / 4]),
    );
    expectMap(parseLut(`LUT_3D_INPUT_RANGE 0 2\n${CLEAN}`), (c) => look(c.map((v) => v / 2)));
  });

  test('1D, and a shaper ahead of a cube', () => {
    const shaper = 'LUT_1D_SIZE 3\nLUT_1D_INPUT_RANGE 0 2\n';
    const rows = '0 0 1\n0.5 0.25 0.5\n1 1 0\n';
    const shape = ([r, g, b]) => [r / 2, g / 4, 1 - b / 2];
    expectMap(parseLut(shaper + rows), shape);
    expectMap(parseLut(shaper + CLEAN.replace('SIZE 3\n', `SIZE 3\n${rows}`)), (c) => look(shape(c)));
  });

  test('interpolation is tetrahedral', () => {
    // Only the white corner is lit. Trilinear would give the product of the channels.
    expect(parseLut(`LUT_3D_SIZE 2\n${'0 0 0\n'.repeat(7)}1 1 1`).apply([0.5, 0.25, 0.75])[0]).toBe(0.25);
  });

  test('129³ is within the limit', () => {
    expect(parseLut(`LUT_3D_SIZE 129\n${'0 1 0\n'.repeat(129 ** 3)}`).apply([1, 1, 1])).toEqual([0, 1, 0]);
  });

  test('a space is declared, and checked', () => {
    expect(parseLut(CLEAN, 'a', { space: 'srgb' }).withSpace('acescct').space).toBe('acescct');
    expect(() => parseLut(CLEAN, 'a.cube', { space: 'log' })).toThrow(/a\.cube: .*'pq'.*"log"/);
  });
});

describe('.3dl', () => {
  const rows = (size, top) =>
    nodes(size)
      .map(([b, g, r]) =>
        warm([r, g, b])
          .map((v) => Math.round(v * top))
          .join(' '),
      )
      .join('\n');
  test.each(
    Object.entries({
      '10 bits': `0 256 512 768 1023\n${rows(5, 1023)}`,
      '12 bits, no mesh': `# a comment\n${rows(4, 4095)}`,
      '16 bits, a mesh of three': `0 512 1023\n${rows(3, 65535)}`,
      Lustre: `3DMESH\nMesh 2 12\n0 256 512 768 1023\n${rows(5, 4095)}\n\nLUT8\ngamma 1.0\n`,
    }),
  )('%s', (_, text) => expectMap(parseLut(text, 'a.cube'), warm, 1e-3));
});

describe('PNG', () => {
  const swap = ([r, g, b]) => [0.8 * r + 0.2 * b, 0.9 * g, 0.1 * r + 0.7 * b];
  const picture = (width, height, depth, channels, nodeAt) => {
    const values = Array.from({ length: width * height }, (_, i) =>
      [...swap(nodeAt(i % width, Math.floor(i / width), i).map((v) => v / 15)), 1].slice(0, channels),
    );
    return encode({
      width,
      height,
      depth,
      channels,
      data: (depth === 8 ? Uint8Array : Uint16Array).from(values.flat(), (v) => Math.round(v * (2 ** depth - 1))),
    });
  };
  test.each(
    Object.entries({
      strip: picture(256, 16, 8, 4, (x, y) => [x & 15, y, x >> 4]),
      'upside-down strip': picture(256, 16, 8, 3, (x, y) => [x & 15, 15 - y, x >> 4]),
      'tall strip': picture(16, 256, 8, 3, (x, y) => [x, y & 15, y >> 4]),
      '16-bit Hald': picture(64, 64, 16, 3, (x, y, i) => [i & 15, (i >> 4) & 15, i >> 8]),
      'square of slices': picture(64, 64, 8, 3, (x, y) => [x & 15, y & 15, (x >> 4) + 4 * (y >> 4)]),
    }),
  )('%s', (_, bytes) => {
    expectMap(parseLut(bytes), swap, 2.1e-3);
    expect(() => parseLut(bytes.subarray(0, -40), 'a.png')).toThrow(/a\.png: The PNG is damaged/);
  });
});

test.each([
  ['', /^bad\.cube: The file is empty/],
  ['<!doctype html><title>404</title>', /web page/],
  [CLEAN.replace('LUT_3D_SIZE 3\n', ''), /line 2: Rows start before any LUT_3D_SIZE/],
  [CLEAN.replace('SIZE 3', 'SIZE 100000'), /line 2: LUT_3D_SIZE must be a whole number from 2 to 256/],
  [CLEAN.replace('SIZE 3', 'SIZE 256'), /needs 16777216 rows, found 27/],
  [`${CLEAN}0 0 0`, /line 30: .*one more/],
  [CLEAN.slice(0, -12), /line 29: A row needs 3 numbers, found 2/],
  [CLEAN.replace('-0.050000', 'nan').replaceAll('\n', '\r\n'), /line 3: "nan" is not a finite number/],
  [CLEAN.replace('-0.050000', '1e99'), /line 3: "1e99" is not a finite/],
  [CLEAN.replace('-0.050000', '0x10'), /line 3: "0x10"/],
  [`DOMAIN_MAX 0 1 1\n${CLEAN}`, /domain must rise/],
  [`0 256 512 768 1023\n${'0 0 1023\n'.repeat(64)}`, /needs 125 rows, found 64/],
  [encode({ width: 10, height: 7, data: new Uint8Array(280) }), /10×7 picture is not a LUT/],
  [undefined, /Expected text/],
])('refusal %# names the file and the cause', (data, message) => {
  expect(() => parseLut(data, 'bad.cube')).toThrow(message);
});

test('a damaged file gives finite values or a clear error', () => {
  const samples = [
    CLEAN,
    `0 1023\n${'0 512 1023\n'.repeat(8)}`,
    encode({ width: 4, height: 2, data: new Uint8Array(32) }),
  ];
  const edit = fc.tuple(
    fc.nat(),
    fc.nat(6),
    fc.oneof(
      fc.uint8Array({ maxLength: 3 }),
      fc.constantFrom('\n', '-', ',', 'e9', ' ', '#').map((s) => Buffer.from(s)),
    ),
  );
  const property = fc.property(
    fc.constantFrom(...samples),
    fc.array(edit, { minLength: 1, maxLength: 3 }),
    (sample, edits) => {
      const bytes = [...Buffer.from(sample)];
      for (const [at, removed, added] of edits) bytes.splice(at % bytes.length, removed, ...added);
      let lut;
      try {
        lut = parseLut(Uint8Array.from(bytes), 'fuzz');
      } catch (error) {
        return error.message.startsWith('fuzz') && error.cause.constructor.name === 'LutError';
      }
      return PROBES.every((c) => lut.apply(c).every(Number.isFinite));
    },
  );
  fc.assert(property, { seed: 3, numRuns: 5000 });
});

test('the options may take the place of the file name', () => {
  const text = 'LUT_1D_SIZE 2\n0 0 0\n1 1 1';
  expect(parseLut(text, { space: 'srgb' })).toMatchObject({ space: 'srgb', spaceIsKnown: true, title: 'LUT' });
  expect(() => parseLut('LUT_1D_SIZE 2', { space: 'srgb' })).toThrow(/^LUT: /);
});
