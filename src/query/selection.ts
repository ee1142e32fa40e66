// What a program asks of the input stage.
import type { Place } from '../core/place.js';
import type { DecodeSettings } from '../decode/options.js';
import { type Key, type Query, queryOf } from '../jsonpath/query.js';
import type { Framing, Scanner } from '../stream/scan/scanner.js';
import type { Matches } from './match.js';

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
  /** Reads each large document instead, so that less of it is held or built. */
  large?(settings: DecodeSettings, framing: Framing): Matcher;
}

/** A scanner, and the function that gives it bytes and returns the matches that they complete. */
export interface Scan {
  readonly scanner: Scanner;
  push(bytes: Uint8Array, isLast: boolean): Iterable<Matches>;
}

/** The place in the input that is reported for a place in a text, which may have been rewritten. */
export type PlaceMap = (place: Place) => Place;

/** Finds matches with a scanner. */
export interface Matcher {
  /** Starts on documents at `origin`. */
  open(origin: Place, toInput?: PlaceMap): Scan;
  close(): void;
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
