// What a query asks for and what it has come to, as plain data that can go to another thread.
import type { DecoderOptions } from '../../decode/options.js';
import type { EncoderOptions } from '../../encode/options.js';

export type Output = 'json' | 'array' | 'csv' | 'tsv' | 'count' | 'paths';

export interface Request {
  path: string;
  where?: string;
  fields?: string;
  output: Output;
  limit: number;
  skipsInvalid: boolean;
  /** For `--json-lines --select`: each line is one document, and every value of a repeated key is selected. */
  isSelect: boolean;
  decode: DecoderOptions;
  encode: EncoderOptions;
  rawNumbers: boolean;
  rawStrings: boolean;
  colour: boolean;
}

export const isTable = ({ output }: Request): boolean => output === 'csv' || output === 'tsv';

export interface Tally {
  results: number;
  /** How many results have had each field. */
  fieldCounts: number[];
  /** The cells that were given a leading apostrophe. */
  guardedCells: number;
  skippedLines: number;
  /** The number of the first of those in the present input. */
  firstSkipped: number | undefined;
}

export const emptyTally = (fieldCount: number): Tally => ({
  results: 0,
  fieldCounts: new Array(fieldCount).fill(0),
  guardedCells: 0,
  skippedLines: 0,
  firstSkipped: undefined,
});

/** Adds the tally of a part of the input that starts after `linesBefore` lines. */
export function addTally(whole: Tally, part: Tally, linesBefore: number): void {
  whole.results += part.results;
  whole.fieldCounts = whole.fieldCounts.map((count, i) => count + part.fieldCounts[i]);
  whole.guardedCells += part.guardedCells;
  whole.skippedLines += part.skippedLines;
  if (part.firstSkipped !== undefined) whole.firstSkipped ??= linesBefore + part.firstSkipped;
}
