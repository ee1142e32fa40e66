// The formats of ajv-formats, which has OpenAPI's as well as the specification's. TypeBox lacks OpenAPI's.
import { fullFormats } from 'ajv-formats/dist/formats.js';
import { narrowInteger } from '../core/numbers.js';
import type { Members } from '../core/values.js';
import { isIntegral, isNumeric } from './instance.js';
import { compare } from './numbers.js';
import { assertion, type KeywordTest } from './subschema.js';

type TextCheck = RegExp | ((text: string) => boolean);

function signedInteger(bits: bigint): KeywordTest['check'] {
  const [least, most] = [-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n].map(narrowInteger);
  const safeMost = Math.min(Number(most), Number.MAX_SAFE_INTEGER);
  return (value) =>
    !isNumeric(value) ||
    (isIntegral(value) &&
      ((typeof value !== 'symbol' && -safeMost <= value && value <= safeMost) ||
        (compare(value, least) >= 0 && compare(value, most) <= 0)));
}

function checkFor(name: string): KeywordTest['check'] | undefined {
  if (name === 'int32' || name === 'int64') return signedInteger(BigInt(name.slice('int'.length)));
  const format = Object.hasOwn(fullFormats, name) ? fullFormats[name as keyof typeof fullFormats] : true;
  // Unknown formats allow everything, and so do `float` and `double`.
  if (format === true || (format as { type?: string }).type === 'number') return undefined;
  const check = (format as { validate?: TextCheck }).validate ?? (format as TextCheck);
  if (typeof check === 'function') return (value) => typeof value !== 'string' || check(value);
  return (value) => typeof value !== 'string' || check.test(value);
}

export function formatTests({ format }: Members): KeywordTest[] {
  const check = typeof format === 'string' && checkFor(format);
  return check ? [assertion(`must match format "${format}"`, check)] : [];
}
