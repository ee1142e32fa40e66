// Has an interpreter print values, and checks what `calls` reads against what that interpreter says they are.
import 'temporal-polyfill/global';
import { expect } from 'vitest';
import { dumps, RawNumber } from '../../src/index.js';
import { literalEval } from '../../src/python/index.js';
import { SEED } from '../support/documents.js';

const PRELUDE = `
import collections, datetime as dt, decimal, functools, pprint, random, uuid
def plain(value):
    if isinstance(value, (dt.date, dt.time)): return value.isoformat()
    if isinstance(value, uuid.UUID): return str(value)
    if isinstance(value, decimal.Decimal): return {'decimal': str(value)}
    if isinstance(value, (frozenset, bytes)): return list(value)
    if isinstance(value, dt.timedelta): return {'microseconds': value // dt.timedelta.resolution}
    return value.tolist()
def moment(zone=None):
    seconds = dt.timedelta(seconds=random.randrange(3652058 * 86400), microseconds=random.choice([0, 0, 1000, 999999]))
    value = dt.datetime.min + seconds
    return random.choice([value, value.replace(second=0)]).replace(tzinfo=zone, fold=random.randrange(2))
def run(seed):
    random.seed(seed)
    value = list(values())
    return [random.choice([repr, repr, pprint.pformat])(value), json.dumps(value, default=plain)]`;

export const STANDARD_LIBRARY = `
def values():
    offset = random.choice([dt.timedelta(minutes=random.randrange(-1439, 1440)), dt.timedelta(microseconds=random.randrange(-10**10, 10**10))])
    for zone in None, dt.timezone.utc, dt.timezone(offset), dt.timezone(offset, 'Name'):
        yield moment(zone), moment(zone).timetz(), moment().date()
    yield offset, moment() - moment(), dt.timedelta(0), dt.timedelta.min, dt.timedelta.max
    yield decimal.Decimal(random.randrange(-10**25, 10**25)).scaleb(random.randrange(-40, 10)), decimal.Decimal('-0.00')
    yield uuid.UUID(int=random.getrandbits(128)), frozenset(), frozenset([1])
    yield collections.OrderedDict(), collections.OrderedDict(b=collections.OrderedDict({1: moment()}), a=2.0)
    for factory in None, list, lambda: 0, random.random, random.Random().seed, functools.partial(dict, a=')'):
        yield collections.defaultdict(factory, a=[1])`;

/** Times around the changes of the clocks in years for which all time zone data agrees. */
export const TIME_ZONES = `
from zoneinfo import ZoneInfo
def values():
    for name, day in [('Europe/Paris', (3, 31)), ('Europe/Paris', (10, 27)), ('America/St_Johns', (11, 3)), ('Australia/Lord_Howe', (4, 7)), ('UTC', (1, 1)), ('Etc/GMT+3', (1, 1))]:
        near = dt.datetime(2024, *day) + dt.timedelta(minutes=random.randrange(-8, 24) * 15)
        value = near.replace(tzinfo=ZoneInfo(name), fold=random.randrange(2))
        yield value, value.timetz(), value.replace(year=random.choice([1, 1990, 2010, 9999])) if name in ('Europe/Paris', 'UTC') else None`;

export const OTHER_TIME_ZONES = `
import pytz, dateutil.tz
def values():
    for name in 'UTC', 'US/Eastern', 'Asia/Kolkata', 'America/Sao_Paulo', 'Asia/Dubai', 'Europe/London', 'Etc/GMT+3':
        local = pytz.timezone(name).localize(dt.datetime(2024, random.randrange(1, 13), 1))
        yield local, local.timetz(), dt.time(1, tzinfo=pytz.timezone(name))
    yield moment(pytz.FixedOffset(-90)), moment(dateutil.tz.tzutc()), moment(dateutil.tz.tzoffset(None, 3600))`;

export const NUMPY = `
import numpy as np
def values():
    for name in 'int8 int16 int32 int64 longlong uint8 uint16 uint32 uint64 ulonglong'.split():
        kind = getattr(np, name)
        yield kind(np.iinfo(kind).min), kind(np.iinfo(kind).max), np.arange(60, dtype=kind).reshape(2, 3, 10)
    for kind in np.float16, np.float32, np.float64:
        yield kind(0.5), kind(2), kind('-inf'), np.array([1, random.randrange(64) / 8, np.nan], kind)
    yield np.float64(random.random()), np.array([1.5, 1e10]), np.array(5), np.zeros((0, 3)), np.array([1], '>i4')
    yield np.True_, np.False_, np.array([True, False]), np.str_("it's"), np.bytes_(b'a'), np.array(['a', '...'])
    yield np.array([[1], [1, 2], None, moment()], object), np.zeros(2, [('a', 'i4'), ('b', 'f4', 2)])
    yield np.zeros(1, [('a', 'i4')])[0], np.void(b'a'), np.zeros((3, 0)), np.zeros((2, 2, 0, 4), 'i1'), np.array('i')
    fields = np.dtype([('s', 'U3'), ('t', 'M8[s]'), ('in', [('t', 'M8[D]'), ('i', 'i1')])], align=random.random() < 0.5)
    yield np.array([[('NaT', 'NaT', ('2024-01-31', 1)), ('a', '2024-01-31T05:06:07', ('NaT', 2))]] * 3, fields)
    yield np.datetime64('2024-01-31'), np.datetime64('NaT', 's'), np.array([['2024-01-31T05:06:07', 'NaT']], 'M8[s]')
    for unit in 'W', 'D', 'h', 'm', 's', 'ms', '10ms', 'us':
        count = random.randrange(-10**5, 10**5)
        yield np.timedelta64(count, unit), np.array([count, 'NaT'], f'm8[{unit}]')`;

/** The like of Python's `plain`. Durations are read by another library. */
function plain(value) {
  if (typeof value === 'string' && /^-?P[T\d]/.test(value)) {
    const { days, hours, minutes, seconds, milliseconds, microseconds } = Temporal.Duration.from(value);
    const clock = ((hours * 60 + minutes) * 60 + seconds) * 1e6 + milliseconds * 1000 + microseconds;
    return { microseconds: BigInt(days) * 86_400_000_000n + BigInt(clock) };
  }
  if (value instanceof Map) return new Map([...value].map(([key, member]) => [key, plain(member)]));
  if (typeof value === 'object' && value?.[Symbol.iterator]) return [...value].map(plain);
  return value instanceof RawNumber ? { decimal: value.text } : value;
}

export function expectReprs(python, values, count) {
  const seeds = Array.from({ length: count }, (_, i) => SEED + i);
  for (const [text, json] of python(PRELUDE + values, seeds))
    expect(dumps(plain(literalEval(text, { calls: true, exact: true }))), text).toBe(json);
}
