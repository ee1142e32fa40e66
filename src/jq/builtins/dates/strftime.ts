// `strftime` in the C locale, with the flags and widths of GNU's.
import { spendOnText } from '../../values/budget.js';
import { COMPOSITES, daysOf, MONTHS, modulo, type Time, toTime, WEEKDAYS } from './calendar.js';

export interface Moment extends Time {
  /** Since the epoch. */
  readonly seconds: number;
  /** From UTC, in seconds. */
  readonly offset: number;
  readonly isLocal: boolean;
}

/** An ISO 8601 week belongs to the year of its Thursday. */
const thursdayOf = ({ year, month, day, weekday }: Time): Time =>
  toTime((daysOf(year, month, day) + 3 - modulo(weekday - 1, 7)) * 86_400);

const hourOfTwelve = ({ hour }: Time): number => hour % 12 || 12;

/** The value, the usual width, and the padding if that is not zeros. */
const NUMBERS: Record<string, [(time: Moment) => number, number, string?]> = {
  C: [({ year }) => Math.floor(year / 100), 1],
  d: [({ day }) => day, 2],
  e: [({ day }) => day, 2, ' '],
  g: [(time) => modulo(thursdayOf(time).year, 100), 2],
  G: [(time) => thursdayOf(time).year, 1],
  H: [({ hour }) => hour, 2],
  I: [hourOfTwelve, 2],
  j: [({ yearDay }) => yearDay + 1, 3],
  k: [({ hour }) => hour, 2, ' '],
  l: [hourOfTwelve, 2, ' '],
  m: [({ month }) => month + 1, 2],
  M: [({ minute }) => minute, 2],
  s: [({ seconds }) => seconds, 1, ' '],
  S: [({ second }) => second, 2],
  u: [({ weekday }) => weekday || 7, 1],
  U: [({ yearDay, weekday }) => Math.floor((yearDay + 7 - weekday) / 7), 2],
  V: [(time) => Math.floor(thursdayOf(time).yearDay / 7) + 1, 2],
  w: [({ weekday }) => weekday, 1],
  W: [({ yearDay, weekday }) => Math.floor((yearDay + 7 - modulo(weekday - 1, 7)) / 7), 2],
  y: [({ year }) => modulo(year, 100), 2],
  Y: [({ year }) => year, 1],
};

function offsetOf({ offset }: Moment): string {
  const minutes = Math.floor(Math.abs(offset) / 60);
  return (offset < 0 ? '-' : '+') + `${Math.floor(minutes / 60) * 100 + (minutes % 60)}`.padStart(4, '0');
}

/** JavaScript knows a zone's abbreviation only in a locale where it is used. */
function zoneOf(time: Moment): string {
  if (!time.isLocal) return 'GMT';
  for (const locale of ['en-US', 'en-GB', 'en-AU', 'en-IN', 'en-ZA', 'ja-JP']) {
    const parts = new Intl.DateTimeFormat(locale, { timeZoneName: 'short' }).formatToParts(
      new Date(time.seconds * 1000).getTime() || 0,
    );
    const name = parts.find(({ type }) => type === 'timeZoneName')?.value;
    if (name && /^[A-Z]+$/.test(name)) return name;
  }
  return offsetOf(time).replace(/00$/, '');
}

const shortMonth = ({ month }: Time): string => MONTHS[month].slice(0, 3);

const WORDS: Record<string, (time: Moment) => string> = {
  a: ({ weekday }) => WEEKDAYS[weekday].slice(0, 3),
  A: ({ weekday }) => WEEKDAYS[weekday],
  b: shortMonth,
  B: ({ month }) => MONTHS[month],
  h: shortMonth,
  n: () => '\n',
  p: ({ hour }) => (hour < 12 ? 'AM' : 'PM'),
  P: ({ hour }) => (hour < 12 ? 'am' : 'pm'),
  t: () => '\t',
  z: offsetOf,
  Z: zoneOf,
  '%': () => '%',
};

export function strftime(format: string, time: Moment): string {
  spendOnText(format.length);
  return format.replace(/%([-_0^#]*)(\d{0,3})[EO]?(.)/gs, (whole, flags: string, width: string, letter: string) => {
    const padFlag = flags.replace(/[\^#]/g, '').at(-1);
    if (letter in NUMBERS) {
      const [get, usualWidth, usualPad = '0'] = NUMBERS[letter];
      const pad = padFlag === '0' ? '0' : padFlag ? ' ' : usualPad;
      return `${get(time)}`.padStart(Math.max(Number(width), padFlag === '-' ? 0 : usualWidth), pad);
    }
    const text = letter in COMPOSITES ? strftime(COMPOSITES[letter], time) : (WORDS[letter]?.(time) ?? whole);
    const isLower = letter === 'P' || (flags.includes('#') && 'pZ'.includes(letter));
    const isUpper = flags.includes('^') || (flags.includes('#') && 'aAbBh'.includes(letter));
    return (isLower ? text.toLowerCase() : isUpper ? text.toUpperCase() : text).padStart(
      Number(width),
      padFlag === '0' ? '0' : ' ',
    );
  });
}
