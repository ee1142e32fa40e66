// `literalEval` with `calls`: it throws only our own error, a built-in call fails only on purpose, and the option changes
// nothing in a text that is read without it.
import assert from 'node:assert/strict';
import { JSONDecodeError } from '../src/index.js';
import { literalEval } from '../src/python/index.js';

export const CALLS_SEEDS = [
  "{'at': datetime.datetime(2024, 10, 27, 2, 30, 1, 5, fold=1, tzinfo=zoneinfo.ZoneInfo(key='Europe/Paris')), 1: 2.0}",
  "[datetime.time(1, tzinfo=datetime.timezone(datetime.timedelta(days=-1, seconds=68400), 'EST')), timezone.utc]",
  "<DstTzInfo 'US/Eastern' EST-1 day, 19:00:00 STD>, <UTC>, tzoffset(None, 60), pytz.FixedOffset(-60)",
  "{Decimal('-9.90E+3'), UUID('00000000-0000-0000-0000-000000000001'), (frozenset({1, nan}), date(1, 2, 3))}",
  "defaultdict(<function f.<locals>.<lambda> at 0x7f>, {'a': OrderedDict([((1,), np.True_), (2, np.float32(0.5))])})",
  "array([[1, 'NaT'], ...], shape=(2, 2), dtype='timedelta64[10ms]'), np.datetime64('2024-01-01T05','h')",
  "array([(0, list([b'a']))], dtype=[('a', '<i4'), ('b', 'O')]), np.timedelta64(-5,'M'), np.uint8(1), np.str_('a')",
  "{own.Point(1, y=own.Point): {own.Point(None), (own.Point(),)}, 'b': set()}",
];

const OWN = { 'own.Point': (...args) => args[0] };

function outcome(bytes, options) {
  try {
    return { value: literalEval(bytes, options) };
  } catch (error) {
    if (!(error instanceof JSONDecodeError)) throw error;
    if (error.cause) assert.match(error.cause.message, /^expected |^Invalid time zone/);
    return undefined;
  }
}

/** The first byte chooses options. The input starts at the third, as for the other targets. */
export function calls(data) {
  const bytes = new Uint8Array(data.subarray(2));
  const options = { exact: (data[0] & 1) > 0, maxDepth: data[0] & 2 ? 3 : 1000 };
  const withCalls = outcome(bytes, { ...options, calls: data[0] & 4 ? true : OWN });
  const without = outcome(bytes, options);
  if (without) assert.deepEqual(withCalls, without);
}
