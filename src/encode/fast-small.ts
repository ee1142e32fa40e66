// For a small value, joining strings takes up to a quarter less time than filling a buffer and decoding it. For a large
// one it takes longer, and far more memory.

import { borrowBuffer, returnBuffer } from '../core/byte-buffer.js';
import { type Members, valuesOf } from '../core/values.js';
import type { Decisions } from './decisions.js';
import { isVerbatimText } from './escapes.js';
import { objectOrders } from './fast-order.js';
import { type Layout, layoutFor, READY_LEVELS } from './layout.js';
import { elementAt, isPlainArray, isPlainLiteral, numberText } from './members.js';
import type { EncodeSettings } from './options.js';
import { writeString } from './write-string.js';

export type SmallDecisions = Decisions<{
  skipKeys: 'declines values';
  ensureAscii: 'applies';
  checkCircular: 'declines values';
  allowNan: 'applies';
  indent: 'applies';
  width: 'declines option';
  separators: 'applies';
  default: 'declines values';
  sortKeys: 'applies';
  maxDepth: 'declines values';
  schema: 'outside';
}>;

/** How many members and elements a small value may have in all. This ends a cycle too. */
const MAX_VALUES = 100;
/** A string that is longer, or that has escapes, goes through the buffer after all. */
const MAX_JOINED_LENGTH = 100;
/** Such a string counts as this many values, and as one more for every 32 characters. */
const BUFFER_COST = 25;
/** A program tends to write values that are alike, so after a decline this many calls do not try. */
const CALLS_SKIPPED = 16;

/** The first calls do not try either. Many programs write one large object, whose keys would be listed twice. */
let callsToSkip = CALLS_SKIPPED;

interface Attempt {
  readonly settings: EncodeSettings;
  readonly layout: Layout;
  /** How many more values there may be. */
  budget: number;
}

/** The text of a small value of plain data, or undefined to decline. */
export function fastSmallText(value: unknown, settings: EncodeSettings): string | undefined {
  if (callsToSkip > 0) callsToSkip--;
  if (callsToSkip > 0 || settings.maxDepth < READY_LEVELS) return undefined;
  const text = textOf(value, 0, { settings, layout: layoutFor(settings), budget: MAX_VALUES });
  if (text === undefined) callsToSkip = CALLS_SKIPPED;
  // There is nothing to trim. The call makes the pieces one string, which takes a fraction of their memory.
  return text?.trim();
}

function textOf(value: unknown, depth: number, attempt: Attempt): string | undefined {
  if (typeof value === 'string') return stringText(value, attempt);
  if (typeof value === 'number') {
    const text = numberText(value, attempt.settings);
    return typeof text === 'string' ? text : undefined;
  }
  if (value === null || typeof value === 'boolean' || typeof value === 'bigint') return `${value}`;
  if (typeof value !== 'object' || depth >= READY_LEVELS) return undefined;
  if (Array.isArray(value)) return isPlainArray(value) ? arrayText(value, depth, attempt) : undefined;
  return isPlainLiteral(value) ? objectText(value as Members, depth, attempt) : undefined;
}

/** A template would first convert the text to a string, which adds a twentieth to the time. */
const enclose = (open: string, text: string, close: string): string => open + text + close;

const withLastLine = (members: string, depth: number, layout: Layout): string =>
  layout.isIndented && members !== '' ? members + layout.gap(depth, true).text : members;

function spend(attempt: Attempt, values: number): boolean {
  attempt.budget -= values;
  return attempt.budget >= 0;
}

function stringText(value: string, attempt: Attempt): string | undefined {
  if (value.length <= MAX_JOINED_LENGTH && isVerbatimText(value)) return enclose('"', value, '"');
  if (!spend(attempt, BUFFER_COST + (value.length >> 5))) return undefined;
  const output = borrowBuffer();
  writeString(output, value, attempt.settings.ensureAscii);
  const text = output.takeText();
  returnBuffer(output);
  return text;
}

function arrayText(array: unknown[], depth: number, attempt: Attempt): string | undefined {
  const { layout } = attempt;
  if (!spend(attempt, array.length)) return undefined;
  let text = '';
  for (let i = 0; i < array.length; i++) {
    const element = textOf(elementAt(array, i), depth + 1, attempt);
    if (element === undefined) return undefined;
    text = text + layout.gap(depth + 1, i === 0).text + element;
  }
  return enclose('[', withLastLine(text, depth, layout), ']');
}

function objectText(object: Members, depth: number, attempt: Attempt): string | undefined {
  const { layout, settings } = attempt;
  const keys = Object.keys(object);
  if (!spend(attempt, keys.length)) return undefined;
  // Strings can always be sorted.
  const order = settings.sortKeys && keys.length > 1 ? (objectOrders.orderOf(keys) as number[]) : undefined;
  const values = valuesOf(object, keys);
  let text = '';
  for (let i = 0; i < keys.length; i++) {
    const index = order === undefined ? i : order[i];
    const value = values[index];
    if (value === undefined) continue;
    const key = layout.keys.get(keys[index]);
    if (key === undefined) return undefined;
    const member = textOf(value, depth + 1, attempt);
    if (member === undefined) return undefined;
    const isFirst = text === '';
    if (layout.isIndented) text += layout.gap(depth + 1, isFirst).text;
    text = text + layout.label(key, isFirst).text + member;
  }
  return enclose('{', withLastLine(text, depth, layout), '}');
}
