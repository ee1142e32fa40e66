// What a query has to say on standard error, besides its errors.

import { spellField } from '../../query/fields.js';
import type { Plan } from '../../query/path-program.js';
import { shellWord } from '../path/jq-hints.js';
import type { Printer } from './print/printer.js';
import { isTable } from './request.js';

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

const elementsOf = (path: string): string => shellWord(`${path}${path.startsWith('$') ? '[*]' : '[]'}`);

/** What was changed or left out, or is unlikely to be meant. `firstSkipped` is a file and a line. */
export function warnings(
  { request }: Plan,
  { tally, startsWithArray }: Printer,
  firstSkipped: string | undefined,
): string[] {
  const { results, skippedLines, guardedCells } = tally;
  const notes: string[] = [];
  if (skippedLines > 0) {
    notes.push(
      `skipped ${counted(skippedLines, 'invalid line')}${skippedLines > 1 ? ', the first' : ''} at ${firstSkipped}`,
    );
  }
  if (guardedCells > 0) {
    notes.push(
      `put ' before ${counted(guardedCells, 'cell')} that a spreadsheet would run as a formula; -r turns this off`,
    );
  }
  if (results === 1 && startsWithArray && isTable(request) && request.fields === undefined) {
    notes.push(
      `the one result is an array, in one cell; for a row of each element, use the path ${elementsOf(request.path)}`,
    );
  }
  return notes;
}

/** For someone at a terminal: why there may be less than was expected. */
export function advice({ request, fields = [] }: Plan, { tally, startsWithArray }: Printer): string[] {
  const { path, where, output, limit } = request;
  if (tally.results === 0) {
    if (output === 'count' || limit === 0) return [];
    const more = where ? ` with that filter; to test the elements of an array, use the path ${elementsOf(path)}` : '';
    return [`no results for ${shellWord(path)}${more}`];
  }
  const absent = fields.filter((_, i) => tally.fieldCounts[i] === 0).map(({ keys }) => spellField(keys));
  if (tally.results === 1 && startsWithArray && (absent.length > 0 || output === 'count'))
    return [`the one result is an array; for its elements, use the path ${elementsOf(path)}`];
  const dots = absent.some((field) => field.includes('.'))
    ? `; a name with a dot in it needs quotes, as in '"a.b"'`
    : '';
  return absent.length > 0 ? [`no result has ${absent.join(', ')}${dots}`] : [];
}
