// Between seconds, text, and jq's "broken down time": `[year, month, day, hour, minute, second, weekday, day of year]`.
import { toDouble } from '../../values/numbers.js';
import { isNumeric, raise, type Value } from '../../values/value.js';
import { localOffset, type Time, toSeconds, toTime } from './calendar.js';
import { strftime } from './strftime.js';
import { strptime } from './strptime.js';

const MAX_INT = 2 ** 31 - 1;

const toArray = (time: Time): Value[] => [
  time.year,
  time.month,
  time.day,
  time.hour,
  time.minute,
  time.second,
  time.weekday,
  time.yearDay,
];

/** Missing parts are zero, as in C, where the year counts from 1900. */
function fromArray(input: Value, name: string): Time {
  const parts = (Array.isArray(input) ? input.slice(0, 8) : [null]).map((part) =>
    isNumeric(part) ? toDouble(part) : NaN,
  );
  if (parts.some(Number.isNaN)) raise(`${name} requires parsed datetime inputs`);
  const [year = 1900, month = 0, day = 0, hour = 0, minute = 0, second = 0] = parts.map(
    (part, i) =>
      Math.trunc(Math.max(-MAX_INT - 1, Math.min(MAX_INT, part - (i === 0 ? 1900 : 0)))) + (i === 0 ? 1900 : 0),
  );
  return { year, month, day, hour, minute, second, weekday: 0, yearDay: 0 };
}

function timeAt(seconds: number, isLocal: boolean): Time {
  const whole = Math.trunc(seconds);
  const time = toTime(whole + (isLocal ? localOffset(whole) : 0));
  return Math.abs(time.year - 1900) <= MAX_INT
    ? time
    : raise('error converting number of seconds since epoch to datetime');
}

export function brokenDown(input: Value, isLocal: boolean): Value {
  if (!isNumeric(input)) return raise(`${isLocal ? 'localtime' : 'gmtime'}() requires numeric inputs`);
  const seconds = toDouble(input);
  const time = timeAt(seconds, isLocal);
  return toArray({ ...time, second: time.second + (seconds - Math.floor(seconds)) });
}

export function secondsOf(input: Value): Value {
  if (!Array.isArray(input)) raise('mktime requires array inputs');
  const seconds = toSeconds(fromArray(input, 'mktime'));
  // C cannot tell this second from a failure.
  return seconds === -1 ? raise('invalid gmtime representation') : seconds;
}

export function formatTime(input: Value, format: Value, isLocal: boolean): Value {
  const name = isLocal ? 'strflocaltime/1' : 'strftime/1';
  const isSeconds = isNumeric(input);
  if (!isSeconds && !Array.isArray(input)) raise(`${name} requires parsed datetime inputs`);
  const given = isSeconds ? timeAt(toDouble(input), isLocal) : undefined;
  if (typeof format !== 'string') return raise(`${name} requires a string format`);
  const wallClock = toSeconds(given ?? fromArray(input, name));
  if (!isLocal) return strftime(format, { ...toTime(wallClock), seconds: wallClock, offset: 0, isLocal });
  const seconds = isSeconds ? Math.trunc(toDouble(input)) : wallClock - localOffset(wallClock - localOffset(wallClock));
  const offset = localOffset(seconds);
  return strftime(format, { ...toTime(seconds + offset), seconds, offset, isLocal });
}

export function parseTime(input: Value, format: Value): Value {
  if (typeof input !== 'string' || typeof format !== 'string')
    return raise('strptime/1 requires string inputs and arguments');
  const parsed = strptime(input, format);
  if (!parsed || /^[^\t-\r ]/.test(parsed.rest)) return raise(`date "${input}" does not match format "${format}"`);
  return parsed.rest ? [...toArray(parsed.time), parsed.rest] : toArray(parsed.time);
}
