// From V8 13.8 on, which Node 25 has, `JSON.stringify` is two to four times as fast as the general engine at compact
// text. So it is given a value once a walk has found nothing there that it would write differently from Python.
import type { Members } from '../core/values.js';
import type { Decisions } from './decisions.js';
import { isVerbatimText } from './escapes.js';
import { elementAt, isPlainArray, isPlainLiteral } from './members.js';
import type { EncodeSettings } from './options.js';

export type NativeDecisions = Decisions<{
  skipKeys: 'declines values';
  ensureAscii: 'declines values';
  checkCircular: 'declines values';
  allowNan: 'declines values';
  indent: 'declines option';
  width: 'declines option';
  separators: 'declines option';
  default: 'declines values';
  sortKeys: 'declines option';
  maxDepth: 'declines values';
  schema: 'outside';
}>;

/** A deeper value is declined, which also ends a long cycle. */
const MAX_LEVELS = 32;
/** One open container in this many is checked for a cycle, so that a short cycle is not walked until `MAX_LEVELS`. */
const WATCH_EVERY = 4;
/** Python writes a smaller fraction with an exponent. */
const MIN_WITHOUT_EXPONENT = 1e-4;
/**
 * Under `ensureAscii` every character has to be looked at, which takes as long as writing it. That pays only where
 * text is rare: this many characters, and a few more for each number.
 */
const FIRST_CHARS = 256;
const CHARS_PER_NUMBER = 4;

interface Budget {
  /** How many more characters may be looked at, or Infinity if none has to be. */
  chars: number;
}

function isSameString(text: string, budget: Budget): boolean {
  if (budget.chars === Infinity) return true;
  budget.chars -= text.length;
  return budget.chars >= 0 && isVerbatimText(text);
}

function isSameNumber(value: number, budget: Budget): boolean {
  budget.chars += CHARS_PER_NUMBER;
  const size = Math.abs(value);
  return size >= MIN_WITHOUT_EXPONENT ? size <= Number.MAX_SAFE_INTEGER : Object.is(value, 0);
}

/** Whether `JSON.stringify` writes a value as the general engine does, within `levels` of nesting. */
function isSame(value: unknown, levels: number, budget: Budget, ancestor?: object): boolean {
  if (typeof value === 'string') return isSameString(value, budget);
  if (typeof value === 'number') return isSameNumber(value, budget);
  if (typeof value !== 'object') return typeof value === 'boolean';
  if (value === null) return true;
  if (levels === 0 || value === ancestor) return false;
  const watched = levels % WATCH_EVERY === 0 ? value : ancestor;
  if (Array.isArray(value)) {
    if (!isPlainArray(value)) return false;
    for (let i = 0; i < value.length; i++) {
      const element = elementAt(value, i);
      if (!(typeof element === 'number' ? isSameNumber(element, budget) : isSame(element, levels - 1, budget, watched)))
        return false;
    }
    return true;
  }
  if (!isPlainLiteral(value)) return false;
  for (const key in value) {
    const member = (value as Members)[key];
    if (member !== undefined && !(isSameString(key, budget) && isSame(member, levels - 1, budget, watched)))
      return false;
  }
  return true;
}

/** The text of a value by `JSON.stringify`, on any engine, or undefined to decline. */
export function stringifyIfSame(value: unknown, settings: EncodeSettings): string | undefined {
  const { indent, itemSeparator, keySeparator, sortKeys, ensureAscii, maxDepth } = settings;
  if (itemSeparator !== ',' || keySeparator !== ':' || indent !== undefined || sortKeys) return undefined;
  if (!isSame(value, Math.min(maxDepth, MAX_LEVELS), { chars: ensureAscii ? FIRST_CHARS : Infinity })) return undefined;
  try {
    return JSON.stringify(value);
  } catch {
    // The text is too large, which the general engine reports.
    return undefined;
  }
}

function isNativeFaster(): boolean {
  const [major, minor] = (globalThis.process?.versions?.v8 ?? '').split('.').map(Number);
  return major > 13 || (major === 13 && minor >= 8);
}

/** Undefined where the general engine is as fast. */
export const fastNativeText = /* @__PURE__ */ isNativeFaster() ? stringifyIfSame : undefined;
