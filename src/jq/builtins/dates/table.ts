import { type Builtins, pure } from '../define.js';
import { brokenDown, formatTime, parseTime, secondsOf } from './dates.js';

const ISO_8601 = '%Y-%m-%dT%H:%M:%SZ';

const toDate = pure((input) => formatTime(input, ISO_8601, false));
const fromDate = pure((input) => secondsOf(parseTime(input, ISO_8601)));

export const DATES: Builtins = {
  'gmtime/0': pure((input) => brokenDown(input, false)),
  'localtime/0': pure((input) => brokenDown(input, true)),
  'mktime/0': pure(secondsOf),
  'strftime/1': pure((input, format) => formatTime(input, format, false)),
  'strflocaltime/1': pure((input, format) => formatTime(input, format, true)),
  'strptime/1': pure(parseTime),
  'todate/0': toDate,
  'todateiso8601/0': toDate,
  'fromdate/0': fromDate,
  'fromdateiso8601/0': fromDate,
};
