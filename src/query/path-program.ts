// The program of a JSONPath, with a filter and fields. Its results are the matches that pass, so it copies their text.
import type { Members } from '../core/values.js';
import { decodeSettings } from '../decode/options.js';
import type { Test } from '../jsonpath/filters.js';
import type { Operand } from '../jsonpath/parser.js';
import { type Key, keysOf, type Query } from '../jsonpath/query.js';
import type { Field } from './fields.js';
import { compileFilter } from './kernel-filter.js';
import { type Match, NO_LIMITS, WHOLE } from './match.js';
import { Captures, type Selection, startsWith } from './selection.js';
import type { Context, Execution, Program } from './stages.js';

const FOR_FILTERS = decodeSettings(NO_LIMITS);
/** Enough to give advice from. */
const SAMPLE_BYTES = 1 << 24;

/** For each query in a filter, the names that it starts with. */
export function namesReadBy({ query, parts = [] }: Operand): Key[][] {
  if (!query) return parts.flatMap(namesReadBy);
  const end = query.findIndex((segment) => typeof keysOf([segment])?.[0] !== 'string');
  return [keysOf(end < 0 ? query : query.slice(0, end)) as Key[]];
}

export interface PathOptions {
  readonly filter?: Operand;
  readonly fields?: readonly (readonly Key[])[];
  readonly required?: boolean;
}

export class PathProgram implements Program<Match> {
  readonly isParallel = true;
  readonly selection: Selection;
  readonly filter: Operand | undefined;
  /** The members to which each result is cut down. */
  readonly fields: readonly Field[] | undefined;
  /** The members that the filter can see. None is inside another. */
  private readonly filtered: readonly Field[];

  constructor(path: Query, { filter, fields, required }: PathOptions = {}) {
    const captures = new Captures();
    const fieldAt = (keys: readonly Key[]): Field => ({ keys, capture: captures.add(keys) });
    const read = filter ? namesReadBy(filter).sort((a, b) => a.length - b.length) : [];
    this.filter = filter;
    this.fields = fields?.map(fieldAt);
    this.filtered = read.filter((keys, i) => read.findIndex((other) => startsWith(keys, other)) === i).map(fieldAt);
    this.selection = {
      path,
      filter: filter && compileFilter(filter, captures),
      captures: captures.list,
      required,
      takesParts: !filter && !fields,
    };
  }

  start(context: Context<Match>): Execution {
    const { filter, fields = [] } = this;
    const { tally } = context;
    return {
      take: (match) => {
        const passes = !filter || match.hasPassed || this.passes(match);
        if (tally.results === 0 && (passes || !tally.sample))
          tally.sample = new Uint8Array(match.slice(WHOLE).subarray(0, SAMPLE_BYTES));
        if (!passes) return;
        context.emit(match);
        const { fieldCounts } = tally;
        for (let i = 0; i < fields.length; i++) fieldCounts[i] = (fieldCounts[i] ?? 0) + +match.has(fields[i].capture);
      },
    };
  }

  /** Of the members of a match, only those that the filter names are built. */
  private passes(match: Match): boolean {
    const test = this.filter?.test as Test;
    if (this.filtered[0]?.capture === WHOLE) return test(match.value(WHOLE, FOR_FILTERS));
    const visible: Members = Object.create(null);
    for (const { keys, capture } of this.filtered) {
      if (!match.has(capture)) continue;
      let parent = visible;
      for (let i = 0; i < keys.length - 1; i++) {
        parent[keys[i]] ??= Object.create(null);
        parent = parent[keys[i]] as Members;
      }
      parent[keys[keys.length - 1]] = match.value(capture, FOR_FILTERS);
    }
    return test(visible);
  }
}
