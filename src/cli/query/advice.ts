// For someone at a terminal: why a query has given less than was expected. Advice must follow from the sample.
import { didYouMean } from '../../core/suggest.js';
import type { Members } from '../../core/values.js';
import { loads } from '../../decode/loads.js';
import type { Key } from '../../jsonpath/query.js';
import { nameOfField, spellField } from '../../query/fields.js';
import { NO_LIMITS } from '../../query/match.js';
import { namesReadBy, type PathProgram } from '../../query/path-program.js';
import type { Tally } from '../../query/tally.js';
import { shellWord } from '../shell.js';
import { elementsOf, isOneArray } from './notes.js';
import type { Request } from './plan.js';

/** Undefined if there is none, or it is only the start of a value. */
function sampleOf({ sample }: Tally): unknown {
  try {
    return sample && loads(sample, NO_LIMITS);
  } catch {
    return undefined;
  }
}

const hasKey = (value: unknown, key: Key): boolean =>
  typeof value === 'object' &&
  value !== null &&
  Array.isArray(value) === (typeof key === 'number') &&
  Object.hasOwn(value, key);

/** How many of `keys` lead somewhere in `value`, and where. */
function follow(value: unknown, keys: readonly Key[]): [depth: number, reached: unknown] {
  let [depth, reached] = [0, value];
  while (depth < keys.length && hasKey(reached, keys[depth])) reached = (reached as Members)[keys[depth++]];
  return [depth, reached];
}

const has = (value: unknown, keys: readonly Key[]): boolean => follow(value, keys)[0] === keys.length;

/** Why `value` lacks a field, if that shows. */
function causeOfAbsence(value: unknown, keys: readonly Key[]): string {
  const [depth, reached] = follow(value, keys);
  const [before, after] = [keys.slice(0, depth), keys.slice(depth)];
  if (hasKey(reached, nameOfField(after)))
    return `; a name with a dot in it needs quotes, as in ${shellWord(spellField([...before, nameOfField(after)]))}`;
  if (Array.isArray(reached) && depth > 0 && has(reached[0], after))
    return `; ${spellField(before)} is an array, so name an element, as in ${shellWord(spellField([...before, 0, ...after]))}`;
  return typeof reached === 'object' && reached && !Array.isArray(reached)
    ? didYouMean(`${after[0]}`, Object.keys(reached))
    : '';
}

function adviceOnFilter(path: string, { filter }: PathProgram, value: unknown): string {
  if (!filter || value === undefined) return '';
  const lacking = namesReadBy(filter).find((keys) => !has(value, keys));
  const isForElement = (element: unknown): boolean =>
    Boolean(filter.test?.(element)) || (lacking !== undefined && has(element, lacking));
  if (Array.isArray(value) && value.some(isForElement))
    return ` with that filter; to test the elements of the array, use the path ${elementsOf(path)}`;
  return ` with that filter${lacking ? `; the first value has no ${spellField(lacking)}${causeOfAbsence(value, lacking)}` : ''}`;
}

/** `path` is as the user has spelled it. */
export function advice(path: string, { format, limit }: Request, program: PathProgram, tally: Tally): string[] {
  if (tally.results === 0)
    return format === 'count' || limit === 0
      ? []
      : [`no results for ${shellWord(path)}${adviceOnFilter(path, program, sampleOf(tally))}`];
  const absent = program.fields?.filter((_, i) => !tally.fieldCounts[i]).map(({ keys }) => keys) ?? [];
  const value = absent.length > 0 ? sampleOf(tally) : undefined;
  const isInElements = Array.isArray(value) && value.some((element) => absent.some((keys) => has(element, keys)));
  if (isOneArray(tally) && (isInElements || format === 'count'))
    return [`the one result is an array; for its elements, use the path ${elementsOf(path)}`];
  const cause = absent.map((keys) => causeOfAbsence(value, keys)).find(Boolean) ?? '';
  return absent.length > 0 ? [`no result has ${absent.map(spellField).join(', ')}${cause}`] : [];
}
