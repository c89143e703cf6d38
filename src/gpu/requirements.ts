// The package installs beside any version of its peers, so each entry point checks for itself what it needs.
import { REVISION } from 'three';

/** Throws, with its name, if the library that an entry point needs is too old. */
export function requireVersion(entryPoint: string, library: string, found: string, least: string): void {
  if (found.localeCompare(least, 'en', { numeric: true }) < 0)
    throw new Error(`three-hdr-pipeline/${entryPoint} needs ${library} ${least} or later; found ${found}.`);
}

/** The same for three itself, and for the undocumented members of its renderer that a later version may lack. */
export function requireThree(entryPoint: string, least: number, renderer: object = {}, internals: string[] = []): void {
  requireVersion(entryPoint, 'three', `r${REVISION}`, `r${least}`);
  for (const path of internals) {
    if (!path.split('.').reduce<unknown>((owner, name) => (owner as Record<string, unknown>)?.[name], renderer))
      throw new Error(
        `three-hdr-pipeline/${entryPoint} needs renderer.${path}, which three r${REVISION} does not have. Update three-hdr-pipeline, or use three r187.`,
      );
  }
}
