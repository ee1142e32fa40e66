import { fillCharacters } from './characters';
import { fillPowers } from './powers';

/** Call this once, before anything is written. Computing the tables keeps 11 kB out of the binary. */
export function fillSpellingTables(): void {
  fillCharacters();
  fillPowers();
}
