// Installs the dependencies when they are missing or older than the lockfile.
import { execSync } from 'node:child_process';
import { statSync } from 'node:fs';

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

const stale = modified('node_modules/.package-lock.json') < modified('package-lock.json');

// `prepare` passes --if-missing, as it also runs in the middle of an install.
if (!modified('node_modules/vite') || (stale && !process.argv.includes('--if-missing'))) {
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', { stdio: 'inherit' });
}
