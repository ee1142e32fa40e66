// The formats of ajv-formats, which has OpenAPI's as well as the specification's. The engine's own lack those.
import { fullFormats } from 'ajv-formats/dist/formats.js';
import { narrowInteger } from '../core/numbers.js';
import type { Members } from '../core/values.js';
import { compare, isWhole } from './numbers.js';
import { assertion, type Test } from './rule.js';
import { isNumeric } from './stand-in.js';

type TextCheck = RegExp | ((text: string) => boolean);

function signedInteger(bits: bigint): Test['check'] {
  const [least, most] = [-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n].map(narrowInteger);
  const safeMost = Math.min(Number(most), Number.MAX_SAFE_INTEGER);
  return (value) =>
    !isNumeric(value) ||
    (isWhole(value) &&
      ((typeof value !== 'symbol' && -safeMost <= value && value <= safeMost) ||
        (compare(value, least) >= 0 && compare(value, most) <= 0)));
}

function checkFor(name: string): Test['check'] | undefined {
  if (name === 'int32' || name === 'int64') return signedInteger(BigInt(name.slice('int'.length)));
  const format = Object.hasOwn(fullFormats, name) ? fullFormats[name as keyof typeof fullFormats] : true;
  // These, and the other formats of numbers, allow everything.
  if (format === true || (format as { type?: string }).type === 'number') return undefined;
  const check = (format as { validate?: TextCheck }).validate ?? (format as TextCheck);
  if (typeof check === 'function') return (value) => typeof value !== 'string' || check(value);
  return (value) => typeof value !== 'string' || check.test(value);
}

export function formatTests({ format }: Members): Test[] {
  const check = typeof format === 'string' && checkFor(format);
  return check ? [assertion(`must match format "${format}"`, check)] : [];
}
