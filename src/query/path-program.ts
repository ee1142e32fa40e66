// A request, parsed: its path, its filter and its fields, and the values inside a result that those need.

import { parsePathArgument } from '../cli/path-argument.js';
import type { Request } from '../cli/query/request.js';
import type { Members } from '../core/values.js';
import { type DecodeSettings, decodeSettings } from '../decode/options.js';
import type { Test } from '../jsonpath/filters.js';
import { type Operand, parseFilter } from '../jsonpath/parser.js';
import { type Key, keysOf, type Query, queryOf } from '../jsonpath/query.js';
import { parseFields } from './fields.js';
import { type Result, WHOLE } from './match.js';

/** A value inside a result. Matching notes where it lies, under the number `capture`. */
export interface Field {
  readonly keys: readonly Key[];
  readonly capture: number;
}

/** The input has been checked against the limits by the time that a value is built. */
export const NO_LIMITS = { maxDepth: Infinity, maxIntDigits: 0, maxBytes: Infinity };
const FOR_FILTERS = decodeSettings(NO_LIMITS);

export const startsWith = (keys: readonly Key[], start: readonly Key[]): boolean =>
  start.every((key, i) => key === keys[i]);

/** For each query in a filter, the names that it starts with. */
function namesReadBy({ query, parts = [] }: Operand): Key[][] {
  if (!query) return parts.flatMap(namesReadBy);
  const end = query.findIndex((segment) => typeof keysOf([segment])?.[0] !== 'string');
  return [keysOf(end < 0 ? query : query.slice(0, end)) as Key[]];
}

export class Plan {
  readonly settings: DecodeSettings;
  readonly path: Query;
  readonly filter: Operand | undefined;
  readonly fields: readonly Field[] | undefined;
  private readonly captures: (readonly Key[])[] = [[]];
  /** The members that the filter can see. None is inside another. */
  private readonly filtered: readonly Field[];

  constructor(readonly request: Request) {
    const { decode, path, where, fields } = request;
    this.settings = decodeSettings(decode);
    this.path = parsePathArgument(path);
    this.filter = where === undefined ? undefined : parseFilter(where);
    this.fields = fields === undefined ? undefined : parseFields(fields).map((keys) => this.fieldAt(keys));
    const read = this.filter ? namesReadBy(this.filter).sort((a, b) => a.length - b.length) : [];
    const outermost = read.filter((keys, i) => read.findIndex((other) => startsWith(keys, other)) === i);
    this.filtered = outermost.map((keys) => this.fieldAt(keys));
  }

  /** Has the value at `keys` captured by the matchers that are made from now on. */
  fieldAt(keys: readonly Key[]): Field {
    const { captures } = this;
    const known = captures.findIndex((other) => other.length === keys.length && startsWith(keys, other));
    return { keys, capture: known < 0 ? captures.push(keys) - 1 : known };
  }

  /** The query of each capture, for results that are at `path`. */
  queriesAt(path: Query): Query[] {
    return this.captures.map((keys) => [...path, ...queryOf(keys)]);
  }

  /** Tests a result. Of its members, only those that the filter names are built. */
  passes(result: Result): boolean {
    const test = this.filter?.test as Test;
    if (this.filtered[0]?.capture === WHOLE) return test(result.value(WHOLE, FOR_FILTERS));
    const visible: Members = Object.create(null);
    for (const { keys, capture } of this.filtered) {
      if (!result.has(capture)) continue;
      let parent = visible;
      for (let i = 0; i < keys.length - 1; i++) {
        parent[keys[i]] ??= Object.create(null);
        parent = parent[keys[i]] as Members;
      }
      parent[keys[keys.length - 1]] = result.value(capture, FOR_FILTERS);
    }
    return test(visible);
  }
}
