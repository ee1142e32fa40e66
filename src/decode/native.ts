// The decoder's main fast path: `JSON.parse`, which no parser in JavaScript can match. It accepts only
// what CPython accepts, and differs in two ways, both dealt with here: integers, and the limit on depth.
import { fastPaths } from '../core/fast-paths.js';
import { EXACT_DIGITS } from '../core/numbers.js';
import { isShallow } from './native-depth.js';
import { findIntegers, parseWithIntegers } from './native-integers.js';
import type { DecodeSettings } from './options.js';

export function nativeParseApplies(settings: DecodeSettings): boolean {
  const sameValues = !settings.hasHooks && !settings.exact && !settings.uniqueKeys;
  return fastPaths.enabled && sameValues && settings.maxIntDigits >= EXACT_DIGITS;
}

/** The value of `text`, or undefined to decline. */
export function nativeParse(text: string, settings: DecodeSettings): unknown {
  try {
    const integers = findIntegers(text);
    const value = integers.length > 0 ? parseWithIntegers(text, integers, settings.maxIntDigits) : JSON.parse(text);
    return value !== undefined && isShallow(text, value, settings.maxDepth) ? value : undefined;
  } catch {
    // NaN, a raw control character, or a real fault: the general engine knows which.
    return undefined;
  }
}
