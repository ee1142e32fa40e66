// The Gregorian calendar, for more years than `Date` has.

/** C's `struct tm`, but with the whole year. Months and the days of the week and of the year count from 0. */
export interface Time {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
  weekday: number;
  yearDay: number;
}

export const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
);
export const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

/** The directives that stand for several others, in the C locale. */
export const COMPOSITES: Record<string, string> = {
  c: '%a %b %e %H:%M:%S %Y',
  D: '%m/%d/%y',
  F: '%Y-%m-%d',
  r: '%I:%M:%S %p',
  R: '%H:%M',
  T: '%H:%M:%S',
  x: '%m/%d/%y',
  X: '%H:%M:%S',
};

const DAY = 86_400;
/** The calendar repeats every 400 years. */
const CYCLE_DAYS = 146_097;

export const modulo = (x: number, y: number): number => ((x % y) + y) % y;

/** Days since 1970. A month or a day that is out of range carries over. */
export function daysOf(year: number, month: number, day: number): number {
  const whole = year + Math.floor(month / 12);
  const cycles = Math.floor(whole / 400) - 5;
  return Date.UTC(whole - 400 * cycles, modulo(month, 12)) / (1000 * DAY) + cycles * CYCLE_DAYS + day - 1;
}

export const weekdayOf = (days: number): number => modulo(days + 4, 7);

export const toSeconds = ({ year, month, day, hour, minute, second }: Time): number =>
  daysOf(year, month, day) * DAY + hour * 3600 + minute * 60 + second;

export function toTime(seconds: number): Time {
  const days = Math.floor(seconds / DAY);
  const cycles = Math.floor(days / CYCLE_DAYS);
  const date = new Date((seconds - cycles * CYCLE_DAYS * DAY) * 1000);
  const year = date.getUTCFullYear() + 400 * cycles;
  return {
    year,
    month: date.getUTCMonth(),
    day: date.getUTCDate(),
    hour: date.getUTCHours(),
    minute: date.getUTCMinutes(),
    second: date.getUTCSeconds(),
    weekday: weekdayOf(days),
    yearDay: days - daysOf(year, 0, 1),
  };
}

/** How many seconds local time is ahead of UTC at a moment. */
export function localOffset(seconds: number): number {
  const date = new Date(seconds * 1000);
  const local = daysOf(date.getFullYear(), date.getMonth(), date.getDate()) * DAY;
  return local + date.getHours() * 3600 + date.getMinutes() * 60 + date.getSeconds() - seconds || 0;
}
