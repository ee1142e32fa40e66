// What a program asks of the input stage.
import { type Key, type Query, queryOf } from '../jsonpath/query.js';

export interface Selection {
  /** Which values of each document are matches. */
  readonly path: Query;
  /** The keys that lead from a match to each value that is captured in it. The first is the match itself. */
  readonly captures: readonly (readonly Key[])[];
  /** Instructions from kernel-filter.ts, by which the kernel may drop matches that the program would reject. */
  readonly filter?: Uint8Array;
  /** It is an error if a name in the path is absent. */
  readonly required?: boolean;
  readonly needsPaths?: boolean;
  /** A large match may come in parts, and so have any size. */
  readonly takesParts?: boolean;
  /** Replaces this selection for a document that is too large to hold. Its path is names, and then `*`. */
  readonly elements?: Selection;
}

export const startsWith = (keys: readonly Key[], start: readonly Key[]): boolean =>
  start.every((key, i) => key === keys[i]);

/** The captures of a selection that is being made. */
export class Captures {
  readonly list: (readonly Key[])[] = [[]];
  private readonly numbers = new Map([['[]', 0]]);

  /** The number of the capture at `keys`, which is added if it is new. */
  add(keys: readonly Key[]): number {
    const id = JSON.stringify(keys);
    if (!this.numbers.has(id)) this.numbers.set(id, this.list.push(keys) - 1);
    return this.numbers.get(id) as number;
  }
}

/** Selects the values at `path`, and captures nothing inside them. */
export const selectionOf = (path: Query): Selection => ({ path, captures: [[]] });

/** A query for each capture, from the root of a document in which the matches are at `path`. */
export const queriesFor = (captures: Selection['captures'], path: Query): Query[] =>
  captures.map((keys) => [...path, ...queryOf(keys)]);
