// The fast path of reading where there is no kernel: `JSON.parse`, which no parser in JavaScript can match. It accepts
// only what CPython accepts, but rounds long integers, keeps the sign of `-0`, and has no limits. And in some versions
// of V8, such as Node 24.16's, a key with an escape can come back as another key that was read earlier
// (https://github.com/nodejs/node/issues/63785). So it is given only text that has none of those.
// The search for them tells strings from the rest, and checks no grammar.
import { Char, codeAt, isDigit, isExponent } from '../core/chars.js';
import { fastPaths } from '../core/fast-paths.js';
import { EXACT_DIGITS } from '../core/numbers.js';
import { closingQuote } from './fast-string.js';
import type { DecodeSettings } from './options.js';

/** Whether `JSON.parse` gives the right value for `text`, if it accepts it. */
function isExactForNative(text: string, { maxDepth, maxIntDigits }: DecodeSettings): boolean {
  const maxDigits = Math.min(maxIntDigits, EXACT_DIGITS);
  let depth = 0;
  /** Where the latest string starts. A colon shows that it is a key. */
  let keyStart = 0;
  for (let at = 0; at < text.length; ) {
    const start = at;
    let code = text.charCodeAt(at++);
    if (code <= Char.Space) continue;
    if (code === Char.Quote) {
      at = closingQuote(text, at) + 1;
      if (at === 0) return false;
      keyStart = start;
    } else if (code === Char.Colon) {
      // One `indexOf` before the loop would look cheaper, but V8 may move it into the loop, which is quadratic.
      for (; keyStart < start; keyStart++) if (text.charCodeAt(keyStart) === Char.Backslash) return false;
    } else if (isDigit(code)) {
      for (code = codeAt(text, at); isDigit(code); ) code = codeAt(text, ++at);
      if (code === Char.Dot || isExponent(code)) {
        while (code >= Char.Plus && code !== Char.Comma && (code <= Char.Nine || isExponent(code)))
          code = codeAt(text, ++at);
      } else if (at - start > maxDigits || (start > 0 && text.startsWith('-0', start - 1))) {
        return false;
      }
    } else if (code === Char.OpenBracket || code === Char.OpenBrace) {
      if (++depth > maxDepth) return false;
    } else if (code === Char.CloseBracket || code === Char.CloseBrace) {
      depth--;
    }
  }
  return true;
}

/** The value of `text`, as the one element of an array, or undefined to decline. */
export function fastNativeParse(text: string, settings: DecodeSettings): unknown[] | undefined {
  const applies = fastPaths.enabled && !settings.hasHooks && !settings.exact && !settings.uniqueKeys;
  try {
    return applies && isExactForNative(text, settings) ? [JSON.parse(text)] : undefined;
  } catch {
    // NaN, a raw control character, or a real fault: the general engine knows which.
    return undefined;
  }
}
