// What a query has changed or left out, for standard error.
import { Char } from '../../core/chars.js';
import type { Tally } from '../../query/tally.js';
import { shellWord } from '../shell.js';
import type { Request } from './plan.js';

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** The path of the elements of what is at `path`, as it must be typed. */
export const elementsOf = (path: string): string => shellWord(`${path}${path.startsWith('$') ? '[*]' : '[]'}`);

export const isOneArray = ({ results, sample }: Tally): boolean => results === 1 && sample?.[0] === Char.OpenBracket;

export function skippedLines({ invalidLines: count, firstInvalid: first }: Tally): string[] {
  return first
    ? [`skipped ${counted(count, 'invalid line')}${count > 1 ? ', the first' : ''} at ${first.source}:${first.lineno}`]
    : [];
}

export function guardedCells({ guardedCells: count }: Tally): string[] {
  return count > 0
    ? [`put ' before ${counted(count, 'cell')} that a spreadsheet would run as a formula; -r turns this off`]
    : [];
}

/** `path` is as the user has spelled it. */
export function warnings(tally: Tally, { format, fields }: Request, path: string): string[] {
  const isOneCell = isOneArray(tally) && ['csv', 'tsv', 'table'].includes(format) && fields === undefined;
  const oneCell = `the one result is an array, in one cell; for a row of each element, use the path ${elementsOf(path)}`;
  return [...skippedLines(tally), ...guardedCells(tally), ...(isOneCell ? [oneCell] : [])];
}
