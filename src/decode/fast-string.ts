// Fast paths of the parser for strings. Each starts on the opening quote, and moves on only if it succeeds.
import { Char, codeAt } from '../core/chars.js';
import { detach, VIEW_LENGTH } from '../core/strings.js';

interface Cursor {
  readonly text: string;
  pos: number;
}

/** Whether an odd number of backslashes comes before `index`. */
export function isEscaped(text: string, index: number): boolean {
  let start = index;
  while (start > 0 && text.charCodeAt(start - 1) === Char.Backslash) start--;
  return (index - start) % 2 === 1;
}

/** The index of the first unescaped quote from `from` on, or -1. */
export function closingQuote(text: string, from: number): number {
  let end = text.indexOf('"', from);
  while (end > 0 && isEscaped(text, end)) end = text.indexOf('"', end + 1);
  return end;
}

/**
 * A short string without escapes is a slice. Any other goes to `JSON.parse`, which checks and unescapes it
 * several times faster than a loop can, and returns a copy that does not keep the document alive.
 */
export function fastString(cursor: Cursor, strict: boolean): string | undefined {
  const { text, pos } = cursor;
  const stop = Math.min(text.length, pos + 1 + VIEW_LENGTH);
  let i = pos + 1;
  for (; i < stop; i++) {
    const code = text.charCodeAt(i);
    if (code === Char.Quote) {
      cursor.pos = i + 1;
      return text.slice(pos + 1, i);
    }
    if (code === Char.Backslash || code < Char.Space) break;
  }
  // Without `strict`, valid strings could make the engine throw, which is slow.
  const end = strict ? closingQuote(text, i) : -1;
  if (end < 0) return undefined;
  try {
    const value: string = JSON.parse(text.slice(pos, end + 1));
    cursor.pos = end + 1;
    return value;
  } catch {
    return undefined;
  }
}

const CACHE_SLOTS = 2048;
const LONGEST_CACHED_KEY = 64;
const recentKeys = /* @__PURE__ */ new Array<string>(CACHE_SLOTS).fill('');

/** For each slot, that of the key which followed it last time. */
const nextSlots = /* @__PURE__ */ new Uint16Array(CACHE_SLOTS);
let lastSlot = 0;

/**
 * Keys repeat, mostly in one order. A right guess costs one native comparison, and returning the same
 * string again saves the engine from hashing and interning a new one.
 */
export function fastKey(cursor: Cursor): string | undefined {
  const { text } = cursor;
  const start = cursor.pos + 1;
  const guess = recentKeys[nextSlots[lastSlot]];
  const end = start + guess.length;
  if (codeAt(text, end) === Char.Quote && text.slice(start, end) === guess) {
    lastSlot = nextSlots[lastSlot];
    cursor.pos = end + 1;
    return guess;
  }
  const stop = Math.min(text.length, start + LONGEST_CACHED_KEY + 1);
  let hash = 0;
  for (let i = start; i < stop; i++) {
    const code = text.charCodeAt(i);
    if (code === Char.Quote) {
      const slot = (hash ^ (hash >>> 11)) & (CACHE_SLOTS - 1);
      const key = text.slice(start, i);
      if (recentKeys[slot] !== key) recentKeys[slot] = detach(key);
      nextSlots[lastSlot] = slot;
      lastSlot = slot;
      cursor.pos = i + 1;
      return recentKeys[slot];
    }
    if (code === Char.Backslash || code < Char.Space) break;
    hash = (hash * 31 + code) | 0;
  }
  return undefined;
}
