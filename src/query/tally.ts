/** What a query has counted, as plain data that can go to another thread. */
export interface Tally {
  results: number;
  /** How many results have had each field. */
  fieldCounts: number[];
  /** The cells that were given a leading apostrophe. */
  guardedCells: number;
  invalidLines: number;
  /** Where the first of those is. */
  firstInvalid: { readonly source: string; readonly lineno: number } | undefined;
  /** The start of the first result or, while there is none, of the first match. */
  sample: Uint8Array | undefined;
  /** For jq's exit status: whether the program failed on the last match, and whether the last result was true. */
  last: { hasFailed?: boolean; isTrue?: boolean };
}

export const emptyTally = (): Tally => ({
  results: 0,
  fieldCounts: [],
  guardedCells: 0,
  invalidLines: 0,
  firstInvalid: undefined,
  sample: undefined,
  last: {},
});

/** Adds the tally of a part of `source` that starts after `linesBefore` lines. */
export function addTally(whole: Tally, part: Tally, source: string, linesBefore: number): void {
  if (!whole.sample || (whole.results === 0 && part.results > 0)) whole.sample = part.sample;
  whole.results += part.results;
  for (const [i, count] of part.fieldCounts.entries())
    whole.fieldCounts[i] = (whole.fieldCounts[i] ?? 0) + (count ?? 0);
  whole.guardedCells += part.guardedCells;
  whole.invalidLines += part.invalidLines;
  if (part.firstInvalid) whole.firstInvalid ??= { source, lineno: linesBefore + part.firstInvalid.lineno };
  Object.assign(whole.last, part.last);
}
