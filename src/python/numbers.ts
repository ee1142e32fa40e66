// Python's integer and float literals.
import { exceedsDouble } from '../core/decimal/exceeds-double.js';
import { EXACT_DIGITS, exactFloat, type Float, narrowInteger, type RawNumber } from '../core/numbers.js';
import { tooManyDigits } from '../decode/faults.js';
import type { DecodeSettings } from '../decode/options.js';
import { decimal } from './calls/standard.js';
import { COMPLEX_NUMBER, type Cursor, syntax } from './cursor.js';

/** `literalEval` has no option for `allowNan` or `preserveDigits`. The command sets them. */
export interface LiteralSettings extends DecodeSettings {
  /** A float that `exceedsDouble` is read as a `RawNumber`. */
  readonly preserveDigits?: boolean;
}

/**
 * It matches bad numbers too, so that `1x` is one invalid number.
 * `nan` and `inf` come from `repr`, the others from JSON.
 */
const TOKEN = /0[xXoObB]\w*|(?:\d[\d_]*\.?|\.\d)[\d_]*(?:[eE][+-]?)?\w*|(?:nan|inf|NaN|Infinity)\b/y;
/** Most numbers need none of the checks below. */
const SHORT_INTEGER = /^[1-9]\d{0,14}$/;
const PREFIXED = /^0(?:x[\da-f]+|o[0-7]+|b[01]+)$/i;
const FLOAT = /^(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** In JSON's syntax. A final point gets a zero, so that the number stays a float. */
const rawFloat = (text: string): RawNumber | number => decimal(text.endsWith('.') ? `${text}0` : text);

/** Reads the number here, giving it a sign. Returns undefined if there is none. */
export function readNumber(
  cursor: Cursor,
  sign: 1 | -1,
  settings: LiteralSettings,
): number | bigint | Float | RawNumber | undefined {
  const start = cursor.pos;
  const token = cursor.take(TOKEN);
  if (token === undefined) return undefined;
  if (SHORT_INTEGER.test(token) && token.length <= settings.maxIntDigits) return sign * Number(token);
  if (/^[ni]/i.test(token)) return /^n/i.test(token) ? NaN : sign * Infinity;

  const isPrefixed = /^0[xob]/i.test(token);
  const misplacedUnderscore = isPrefixed ? /__|_$/ : /\D_|_(?!\d)/;
  const text = misplacedUnderscore.test(token) ? '' : token.replaceAll('_', '');
  if (PREFIXED.test(text)) return narrowInteger(BigInt(sign) * BigInt(text));
  if (/^\d+$/.test(text)) {
    if (/^0+$/.test(text)) return 0;
    if (text[0] === '0')
      cursor.fail(syntax('Leading zeros are not allowed in an integer; octal starts with 0o'), start);
    if (text.length > settings.maxIntDigits) cursor.fail(tooManyDigits(text.length, settings.maxIntDigits), start);
    return text.length > EXACT_DIGITS ? narrowInteger(BigInt(sign) * BigInt(text)) : sign * Number(text);
  }
  if (FLOAT.test(text)) {
    if (settings.preserveDigits && exceedsDouble(text)) return rawFloat(sign < 0 ? `-${text}` : text);
    return settings.exact ? exactFloat(sign * Number(text)) : sign * Number(text);
  }
  const isComplex = FLOAT.test(text.replace(/j$/i, ''));
  return cursor.fail(isComplex ? COMPLEX_NUMBER : syntax('Invalid number'), start);
}
