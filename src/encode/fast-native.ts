// From V8 13.8 on, which Node 25 has, `JSON.stringify` is two to four times as fast as the general engine at compact
// text. So it is given a value once a walk has found nothing there that it would write differently from Python.
import { hasToJSON, type Members } from '../core/values.js';
import { isVerbatimText } from './escapes.js';
import { elementAt } from './members.js';
import type { EncodeSettings } from './options.js';

/** This ends a long cycle too. */
const DEEPEST = 32;
/** One open container in this many is watched for, so that a short cycle is not walked until `DEEPEST`. */
const WATCH_EVERY = 4;
/** Python writes a smaller fraction with an exponent. */
const SMALLEST = 1e-4;
/**
 * Under `ensureAscii` every character has to be looked at, which takes as long as writing it. That pays only where
 * text is rare: this many characters, and a few more for each number.
 */
const FIRST_CHARS = 256;
const CHARS_PER_NUMBER = 4;

interface Look {
  /** How many more characters may be looked at, or Infinity if none has to be. */
  chars: number;
}

function isSameString(text: string, look: Look): boolean {
  if (look.chars === Infinity) return true;
  look.chars -= text.length;
  return look.chars >= 0 && isVerbatimText(text);
}

function isSameNumber(value: number, look: Look): boolean {
  look.chars += CHARS_PER_NUMBER;
  const size = Math.abs(value);
  return size >= SMALLEST ? size <= Number.MAX_SAFE_INTEGER : Object.is(value, 0);
}

/** Whether `JSON.stringify` writes a value as the general engine does, within `levels` of nesting. */
function isSame(value: unknown, levels: number, look: Look, ancestor?: object): boolean {
  if (typeof value === 'string') return isSameString(value, look);
  if (typeof value === 'number') return isSameNumber(value, look);
  if (typeof value !== 'object') return typeof value === 'boolean';
  if (value === null) return true;
  if (levels === 0 || value === ancestor || hasToJSON(value)) return false;
  const watched = levels % WATCH_EVERY === 0 ? value : ancestor;
  if (Array.isArray(value)) {
    for (let i = 0; i < value.length; i++) {
      const element = elementAt(value, i);
      if (!(typeof element === 'number' ? isSameNumber(element, look) : isSame(element, levels - 1, look, watched)))
        return false;
    }
    return true;
  }
  if (Object.getPrototypeOf(value) !== Object.prototype) return false;
  for (const key in value) {
    const member = (value as Members)[key];
    if (member !== undefined && !(isSameString(key, look) && isSame(member, levels - 1, look, watched))) return false;
  }
  return true;
}

/** The text of a value by `JSON.stringify`, on any engine, or undefined to decline. */
export function stringifyIfSame(value: unknown, settings: EncodeSettings): string | undefined {
  const { indent, itemSeparator, keySeparator, sortKeys, ensureAscii, maxDepth } = settings;
  if (itemSeparator !== ',' || keySeparator !== ':' || indent !== undefined || sortKeys) return undefined;
  if (!isSame(value, Math.min(maxDepth, DEEPEST), { chars: ensureAscii ? FIRST_CHARS : Infinity })) return undefined;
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
