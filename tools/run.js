// Runs a TypeScript script of this project in Node.
import { runnerImport } from 'vite';

await runnerImport(`./${process.argv[2]}`);
