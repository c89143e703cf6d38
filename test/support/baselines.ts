// Runs in Node: compares a picture from the browser with its baseline.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { decode, encode } from 'fast-png';

function save(path, width, height, data) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, encode({ width, height, data, channels: 3 }, { zlib: { level: 9 } }));
}

export const baselineCommands = {
  /** Returns '' if the picture matches. Only the host that `owns` the baseline may update it. */
  compareWithBaseline({ project }, name, host, width, base64, owns) {
    const data = Buffer.from(base64, 'base64');
    const height = data.length / 3 / width;
    const path = `test/baselines/${name}.png`;
    if (owns && project.vitest.config.snapshotOptions.updateSnapshot === 'all') save(path, width, height, data);
    if (!existsSync(path)) return `${path} is missing. Run npm run test:update, and look at the picture.`;

    const baseline = decode(readFileSync(path)).data;
    const errors = Uint8Array.from(data, (value, i) => Math.abs(value - (baseline[i] ?? 0)));
    const share = errors.filter((error) => error > 2).length / data.length;
    if (baseline.length === data.length && share <= 0.005) return '';

    const stem = `test-results/${name}.${host}`;
    save(`${stem}.actual.png`, width, height, data);
    save(
      `${stem}.diff.png`,
      width,
      height,
      errors.map((error) => Math.min(16 * error, 255)),
    );
    return `${(100 * share).toFixed(2)}% of values are more than 2 codes from ${path}. See ${stem}.diff.png.`;
  },
};
