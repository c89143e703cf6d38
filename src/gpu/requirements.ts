// The package installs beside any version of its peers, so each entry point checks for itself what it needs.
import { REVISION } from 'three';

/** The latest three that the tests run on. */
const TESTED_REVISION = 188;

/** Throws, with its name, if the library that an entry point or one of its features needs is too old. */
export function requireVersion(needer: string, library: string, found: string, least: string): void {
  if (found.localeCompare(least, 'en', { numeric: true }) < 0)
    throw new Error(`three-hdr-pipeline/${needer} needs ${library} ${least} or later; found ${found}.`);
}

export const requireThree = (needer: string, least: number): void =>
  requireVersion(needer, 'three', `r${REVISION}`, `r${least}`);

export const threeIsAtLeast = (revision: number): boolean => parseInt(REVISION) >= revision;

/**
 * Throws, with its name, if one of three's objects lacks a member that is no part of three's documented API. `paths`
 * are separated by spaces.
 */
export function requireMembers(ownerName: string, owner: object, paths: string): void {
  for (const path of paths.split(' ')) {
    let value: unknown = owner;
    for (const name of path.split('.')) {
      if (!(name in Object(value)))
        throw new Error(
          `three-hdr-pipeline needs ${ownerName}.${path}, which three r${REVISION} does not have. Update three-hdr-pipeline, or use three r${TESTED_REVISION}.`,
        );
      value = (value as Record<string, unknown>)[name];
    }
  }
}
