// The engine's `toISOString` and date parser each take almost a microsecond, which is more than the rest of a record
// takes. These handle the years 1000 to 9999, in the one form that `toISOString` writes.
import { Char } from '../../core/chars.js';

const DAY_MS = 86_400_000;
const CANONICAL = /^[1-9]\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d\.\d{3}Z$/;
const UPPER_T = 0x54;
const UPPER_Z = 0x5a;

const tens = (value: number): number => Char.Zero + (((value / 10) | 0) % 10);
const ones = (value: number): number => Char.Zero + (value % 10);

export function fastEncodeDate(date: Date): string | undefined {
  const year = date.getUTCFullYear();
  if (!(year >= 1000 && year <= 9999)) return undefined;
  const century = (year / 100) | 0;
  const month = date.getUTCMonth() + 1;
  const day = date.getUTCDate();
  const time = (date.getTime() - Math.floor(date.getTime() / DAY_MS) * DAY_MS) | 0;
  const hour = (time / 3_600_000) | 0;
  const minute = ((time / 60_000) | 0) % 60;
  const second = ((time / 1000) | 0) % 60;
  // biome-ignore format: one field a line
  return String.fromCharCode(
    tens(century), ones(century), tens(year), ones(year), Char.Minus,
    tens(month), ones(month), Char.Minus,
    tens(day), ones(day), UPPER_T,
    tens(hour), ones(hour), Char.Colon,
    tens(minute), ones(minute), Char.Colon,
    tens(second), ones(second), Char.Dot,
    ones((time / 100) | 0), tens(time), ones(time), UPPER_Z,
  );
}

/** Declines days after the 28th, which some months lack. */
export function fastDecodeDate(text: string): Date | undefined {
  if (!CANONICAL.test(text)) return undefined;
  const pair = (at: number): number => text.charCodeAt(at) * 10 + text.charCodeAt(at + 1) - 11 * Char.Zero;
  const milliseconds = pair(20) * 10 + text.charCodeAt(22) - Char.Zero;
  return new Date(Date.UTC(pair(0) * 100 + pair(2), pair(5) - 1, pair(8), pair(11), pair(14), pair(17), milliseconds));
}
