// The payload of `__Date__`: ISO 8601 text, or null for an invalid date.
import { fastPaths } from '../../core/fast-paths.js';
import { expectPayload } from './codec.js';
import { fastDecodeDate, fastEncodeDate } from './fast-dates.js';

/** ISO 8601 as ECMA-262 has it. A time needs its offset, or it would depend on where it is read. */
const DATE = /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)(?:T\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?(?:Z|[+-]\d\d:\d\d))?$/;
const EXPECTED = 'an ISO 8601 date, such as "2026-01-31T12:00:00Z"';
const SHORTEST_MONTH = 28;

export function encodeDate(date: Date): string | null {
  if (Number.isNaN(date.getTime())) return null;
  return (fastPaths.enabled ? fastEncodeDate(date) : undefined) ?? date.toISOString();
}

export function decodeDate(text: unknown): Date {
  if (text === null) return new Date(NaN);
  const fast = fastPaths.enabled && typeof text === 'string' ? fastDecodeDate(text) : undefined;
  if (fast) return fast;
  const match = typeof text === 'string' ? DATE.exec(text) : null;
  if (!match && typeof text === 'string' && DATE.test(`${text}Z`))
    throw new TypeError('the offset from UTC is missing: end the time with "Z", or with an offset such as "+01:00"');
  expectPayload(match !== null, EXPECTED);
  const date = new Date(match[0]);
  const day = Number(match[3]);
  // The engine rolls 30 February over into March. Leap years repeat every 400.
  const exists =
    day <= SHORTEST_MONTH ||
    new Date(Date.UTC(2400 + (Number(match[1]) % 400), Number(match[2]) - 1, day)).getUTCDate() === day;
  expectPayload(exists && !Number.isNaN(date.getTime()), EXPECTED);
  return date;
}
