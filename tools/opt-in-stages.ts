import { existsSync, readdirSync } from 'node:fs';

/** The folders of passes/ that hold an opt-in stage. Each has its stage in a file of the folder's name. */
export const OPT_IN_FOLDERS = readdirSync('passes').filter((folder) => existsSync(`passes/${folder}/for-webgl.ts`));
