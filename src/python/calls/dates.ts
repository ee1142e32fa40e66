// The `datetime` module. Its values become ISO 8601 text, since a Date has no microseconds and no offset, and cannot
// be naive. A time zone becomes its offset, such as "+01:00", or its name, such as "Europe/Paris".
import type { Members } from '../../core/values.js';
import { type Callee, callee, constant, expect, isInteger, textOf } from './callee.js';

const DAY_SECONDS = 86_400;
const MICROSECONDS = 1_000_000n;
const UTC = '+00:00';

const pad = (value: number | bigint, digits = 2): string => `${value}`.padStart(digits, '0');

function field(named: Members, name: string, min: number, max: number, fallback?: number): number {
  const value = named[name] === undefined ? fallback : named[name];
  expect(isInteger(value) && value >= min && value <= max, `${name} to be an integer from ${min} to ${max}`);
  return Number(value);
}

function dateText(named: Members): string {
  const year = field(named, 'year', 1, 9999);
  const month = field(named, 'month', 1, 12);
  // Leap years repeat every 400, and day 0 is the last of the month before.
  const lastDay = new Date(Date.UTC(2000 + (year % 400), month, 0)).getUTCDate();
  return `${pad(year, 4)}-${pad(month)}-${pad(field(named, 'day', 1, lastDay))}`;
}

function timeText(named: Members): string {
  const clock = [field(named, 'hour', 0, 23, 0), field(named, 'minute', 0, 59, 0), field(named, 'second', 0, 59, 0)];
  const microsecond = field(named, 'microsecond', 0, 999_999, 0);
  return clock.map((part) => pad(part)).join(':') + (microsecond ? `.${pad(microsecond, 6)}` : '');
}

function offsetText(microseconds: number): string {
  expect(Math.abs(microseconds) < DAY_SECONDS * 1e6, 'an offset of less than a day');
  const [clock, microsecond] = [Math.floor(Math.abs(microseconds) / 1e6), Math.abs(microseconds) % 1e6];
  const text = timeText({ hour: (clock / 3600) | 0, minute: ((clock / 60) | 0) % 60, second: clock % 60, microsecond });
  return (microseconds < 0 ? '-' : '+') + text.replace(/:00$/, '');
}

/** A duration of `count` parts of a second, such as "P1DT2H" or "-PT0.5S". `perSecond` is a power of ten. */
export function durationText(count: bigint, perSecond: bigint): string {
  const size = count < 0 ? -count : count;
  const whole = size / perSecond;
  const fraction = `.${`${perSecond + (size % perSecond)}`.slice(1)}`.replace(/\.?0*$/, '');
  const part = (amount: bigint | string, unit: string): string => (`${amount}` === '0' ? '' : amount + unit);
  const clock = part((whole / 3600n) % 24n, 'H') + part((whole / 60n) % 60n, 'M') + part((whole % 60n) + fraction, 'S');
  const text = part(whole / BigInt(DAY_SECONDS), 'D') + (clock && `T${clock}`);
  return `${count < 0 ? '-' : ''}P${text || 'T0S'}`;
}

const secondsIn = (parts: (string | undefined)[]): number =>
  parts.reduce((sum, part) => sum * 60 + Number(part ?? 0), 0);

function offsetOfDuration(duration: unknown): string {
  const match = typeof duration === 'string' && /^(-?)PT(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?$/.exec(duration);
  if (!match) throw new TypeError('expected a timedelta of less than a day');
  return offsetText(Math.round(secondsIn(match.slice(2)) * 1e6) * (match[1] ? -1 : 1));
}

/** Creating a format takes as long as using it fifty times. */
const formats = new Map<string, Intl.DateTimeFormat>();
const MAX_FORMATS = 100;

/** The offset of a named zone at an instant, by the runtime's time zone data. Both are in seconds. */
function offsetAt(timeZone: string, instant: number): number {
  if (formats.size > MAX_FORMATS) formats.clear();
  const format = formats.get(timeZone) ?? new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  formats.set(timeZone, format);
  const [, sign, ...clock] = /GMT(?:(.)(\d\d):(\d\d)(?::(\d\d))?)?$/.exec(format.format(instant * 1000)) as string[];
  return secondsIn(clock) * (sign === '+' ? 1 : -1);
}

/** Where the clocks repeat or skip a time, `fold` chooses the offset before or after the change (PEP 495). */
function offsetIn(timeZone: string, local: string, fold: number): string {
  const wall = Math.floor(Date.parse(`${local}Z`) / 1000);
  const offsets = [offsetAt(timeZone, wall - DAY_SECONDS), offsetAt(timeZone, wall + DAY_SECONDS)];
  const valid = offsets[0] === offsets[1] ? [] : offsets.filter((by) => offsetAt(timeZone, wall - by) === by);
  return offsetText((valid.length === 1 ? valid[0] : offsets[fold]) * 1e6);
}

const OFFSET = /^[+-]\d\d:\d\d(?::\d\d(?:\.\d{6})?)?$/;
const ZONE_NAME = /^[A-Za-z][\w+\-/]*$/;

/** What `isoformat` puts after the time. `local` is the date and time, if there is a date. */
function suffix(named: Members, local?: string): string {
  const { tzinfo = null } = named;
  const fold = field(named, 'fold', 0, 1, 0);
  if (tzinfo === null) return '';
  if (typeof tzinfo === 'string' && OFFSET.test(tzinfo)) return tzinfo;
  const zone = textOf(tzinfo, ZONE_NAME, 'tzinfo to be a time zone');
  if (local) return offsetIn(zone, local, fold);
  // Without a date, only a zone that never changes has an offset. Every place had its own mean time in the year 1.
  const offsets = new Set(['0001-01', '2000-01', '2000-07'].map((month) => offsetIn(zone, `${month}-15T00:00`, 0)));
  return offsets.size === 1 ? [...offsets][0] : '';
}

/** The parameters of `timedelta`, in order, and the microseconds in each. */
const UNITS = {
  days: 864e8,
  seconds: 1e6,
  microseconds: 1,
  milliseconds: 1e3,
  minutes: 6e7,
  hours: 36e8,
  weeks: 6048e8,
};

function timedelta(named: Members): string {
  let total = 0n;
  for (const [unit, microseconds] of Object.entries(UNITS)) {
    const { [unit]: count = 0 } = named;
    expect(isInteger(count), `${unit} to be an integer`);
    total += BigInt(count) * BigInt(microseconds);
  }
  return durationText(total, MICROSECONDS);
}

const TIME = 'hour, minute, second, microsecond, tzinfo, *, fold';

export const dateCalls = (): Record<string, Record<string, Callee>> => ({
  datetime: {
    date: callee('year, month, day', dateText),
    time: { ...callee(TIME, (named) => timeText(named) + suffix(named)), lacksDate: true },
    datetime: callee(`year, month, day, ${TIME}`, (named) => {
      const local = `${dateText(named)}T${timeText(named)}`;
      return local + suffix(named, local);
    }),
    timedelta: callee(Object.keys(UNITS).join(', '), timedelta),
    timezone: callee('offset, name', ({ offset }) => offsetOfDuration(offset)),
    'timezone.utc': constant(UTC),
  },
  zoneinfo: { ZoneInfo: callee('key', ({ key }) => textOf(key, ZONE_NAME, 'the name of a time zone')) },
  'dateutil.tz': {
    tzutc: callee('*', () => UTC),
    tzoffset: callee('name, offset', (named) => offsetText(field(named, 'offset', -DAY_SECONDS, DAY_SECONDS) * 1e6)),
  },
  pytz: { FixedOffset: callee('offset', (named) => offsetText(field(named, 'offset', -1440, 1440) * 6e7)) },
});

/** The zones of pytz, which are not written as calls. One that is behind UTC has "-1 day" before its offset, and zero has no sign. */
export const PYTZ_ZONE =
  /<(?:UTC|StaticTzInfo '([\w+\-/]+)'|DstTzInfo '[\w+\-/]+' [\w+-]{1,8}?(\+|-1 day, |(?=0:00:00))(1?\d|2[0-3]):([0-5]\d):([0-5]\d) (?:STD|DST))>/y;

/** A zone whose offset has ever changed gives none to a time without a date, although its repr shows one. */
export function pytzZone(token: string, lacksDate = false): string | null {
  if (lacksDate && token.startsWith('<DstTzInfo')) return null;
  PYTZ_ZONE.lastIndex = 0;
  const [, name, sign, ...clock] = PYTZ_ZONE.exec(token) as string[];
  return name ?? offsetText(((secondsIn(clock) - (sign?.[0] === '-' ? DAY_SECONDS : 0)) % DAY_SECONDS) * 1e6);
}
