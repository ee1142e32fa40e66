import { describe, expect, test } from 'vitest';
import { float, RawNumber } from '../../src/index.js';
import { literalEval } from '../../src/python/index.js';
import { pyjson, workspaces } from '../support/command.js';
import { scaled } from '../support/counts.js';
import { thrown } from '../support/engines.js';
import { python } from '../support/python.js';
import { expectReprs, STANDARD_LIBRARY } from './reprs.js';

const read = (text, options) => literalEval(text, { calls: true, ...options });
const LOGGED = "{'at': datetime.datetime(2024, 5, 6, 7, 8), 'sum': Decimal('9.90'), 'p': np.float64(0.5)}";

test("the standard library's reprs are read as CPython means them", () =>
  expectReprs(python, STANDARD_LIBRARY, scaled(200)));

test.each([
  [LOGGED, { at: '2024-05-06T07:08:00', sum: new RawNumber('9.90'), p: 0.5 }],
  ['date(day=29, month=2, year=2000,)', '2000-02-29'],
  [
    "datetime.datetime(2024, 10, 27, 2, 30, fold=1, tzinfo=zoneinfo.ZoneInfo(key='Europe/Paris'))",
    '2024-10-27T02:30:00+01:00',
  ],
  [
    "datetime.datetime(2024, 1, 1, 0, 0, tzinfo=<DstTzInfo 'US/Eastern' EST-1 day, 19:00:00 STD>)",
    '2024-01-01T00:00:00-05:00',
  ],
  ['[datetime.timezone.utc, datetime.timedelta(days=-1, seconds=86399, microseconds=500000)]', ['+00:00', '-PT0.5S']],
  ["[Decimal('-Infinity'), Decimal('sNaN12'), Decimal('+01.')]", [-Infinity, NaN, new RawNumber('1')]],
  [
    "OrderedDict([('a', 1), (2, 3)])",
    new Map([
      ['a', 1],
      [2, 3],
    ]),
  ],
  ['defaultdict(..., {})', {}],
  [
    '{frozenset({1}): 1, (frozenset({2}),): 2}',
    new Map([
      [new Set([1]), 1],
      [[new Set([2])], 2],
    ]),
  ],
  ["{Decimal('1.5'), Decimal('2.5')}", new Set([new RawNumber('1.5'), new RawNumber('2.5')])],
  ["[np.True_, np.uint64(18446744073709551615), np.longdouble('0.1')]", [true, 2n ** 64n - 1n, new RawNumber('0.1')]],
  [
    'array([[1., 2.],\n       [3., nan]], dtype=float32)',
    [
      [1, 2],
      [3, NaN],
    ],
  ],
  ["array([    1, 'NaT'], dtype='timedelta64[ns]')", ['PT0.000000001S', null]],
  ["[numpy.timedelta64(-5,'M'), numpy.datetime64('2024-01-01T05','h')]", ['-P5M', '2024-01-01T05']],
  ["array(['a'], dtype=StringDType())", ['a']],
  ["array('i', dtype='<U1')", 'i'],
  ['array([], shape=(3, 0), dtype=float64)', [[], [], []]],
  ['array([], shape=(0, 3), dtype=float64)', []],
  ["array([], shape=(2, 1, 0, 5), dtype='datetime64[s]')", [[[]], [[]]]],
  ["array([('NaT', 'NaT', 1)],\n      dtype=[('t', '<M8[s]'), ('s', '<U3'), ('i', '<i4')])", [[null, 'NaT', 1]]],
  ["np.void(('NaT', '2020-01-01'), dtype=[('a', '<m8'), (('title', 'b'), '<M8[D]')])", [null, '2020-01-01']],
  ["array([[('NaT',)]], dtype=(numpy.record, [('t', '<M8[s]')]))", [[[null]]]],
  ["array([(list(['NaT']), 'NaT')], dtype=[('o', 'O'), ('t', '<M8[s]')])", [[['NaT'], null]]],
  [
    "array([(('NaT',), ['NaT', '2020'])], dtype=[('a', [('t', '<M8[s]')]), ('b', '<M8[Y]', (2,))])",
    [[[null], [null, '2020']]],
  ],
  [
    "array([(['NaT'], 'NaT')], dtype={'names': ['t', 's'], 'formats': [('<M8[s]', (1,)), '<U3'], 'offsets': [0, 16]})",
    [[[null], 'NaT']],
  ],
  ["datetime.time(1, 0, tzinfo=<DstTzInfo 'Europe/Paris' CET+1:00:00 STD>)", '01:00:00'],
  ["datetime.time(1, 0, tzinfo=<StaticTzInfo 'Etc/GMT+5'>)", '01:00:00-05:00'],
  ['datetime.time(1, 0, tzinfo=<UTC>)', '01:00:00+00:00'],
])('%s', (text, expected) => expect(read(text)).toStrictEqual(expected));

test('exact holds inside calls', () => {
  expect(read("OrderedDict([('2', np.float32(1)), ('1', 1)])", { exact: true })).toStrictEqual(
    new Map([
      ['2', float(1)],
      ['1', 1],
    ]),
  );
});

test.each([
  ['array([   0,    1, ..., 1998, 1999], shape=(2000,))', 'unsupported', 20, /NumPy shortened/],
  ['array([[0, 1],\n ...,\n [2, 3]])', 'unsupported', 2, /NumPy shortened/],
  ['np.complex128(1+2j)', 'unsupported', 15, /complex/],
  ["{datetime.date(2024, 1, 1): 1, '2024-01-01': 2}", 'unsupported', 1, /same in JavaScript/],
  ['{(np.float32(0.1),), (0.1,)}', 'unsupported', 1, /same in JavaScript/],
  ["OrderedDict([(date(1, 1, 1), 1), ('0001-01-01', 2)])", 'invalid-payload', 1, /keys that differ/],
  ['[datetime.date(2023, 2, 29)]', 'invalid-payload', 2, /Invalid datetime.date .*day .* 1 to 28/],
  ['datetime.time(None)', 'invalid-payload', 1, /hour/],
  ['datetime.date(1, 1, 1, year=1)', 'invalid-payload', 1, /arguments \(year, month, day\)/],
  ['datetime.timezone(datetime.timedelta(days=1))', 'invalid-payload', 1, /less than a day/],
  ["datetime(1, 1, 1, tzinfo=ZoneInfo(key='Mars/Base'))", 'invalid-payload', 1, /Mars\/Base/],
  ["array('i')", 'invalid-payload', 1, /not an array.array/],
  ['array([], shape=(1000000000, 0))', 'invalid-payload', 1, /at most 1000 empty rows/],
  ['array([], shape=(3, 2))', 'invalid-payload', 1, /shape of an empty array/],
  ["array([('NaT', 1)], dtype=[('t', '<M8[s]')])", 'invalid-payload', 1, /fit the dtype/],
  ["array('i', [1])", 'invalid-payload', 1, /arguments/],
  ["array([(1,)], dtype=[('a', '<m8[s]')])", 'invalid-payload', 1, /unit would be lost/],
  ["Decimal('1,5')", 'invalid-payload', 1, /a number/],
  ['date(year=1, 2)', 'syntax', 14, /keyword argument/],
  ['date(year=1, year=1)', 'syntax', 14, /repeated/],
  ['date(year=)', 'syntax', 11, /Expecting value/],
  ["defaultdict(<class 'list'", 'truncated', 26, /delimiter/],
  ['datetime(1, 1, 1, tzinfo=tzlocal())', 'syntax', 26, /tzlocal is not a literal/],
  ['datetime.date', 'syntax', 1, /not a literal/],
  ["__import__('os').system('id')", 'syntax', 1, /not a literal/],
  ['list('.repeat(1001), 'max-depth', 5005, /maxDepth/],
])('error %#', (text, code, colno, message) => {
  expect(thrown(() => read(text))).toMatchObject({ code, colno, msg: expect.stringMatching(message) });
});

test.each([LOGGED, 'np.True_', 'array([1])'])('without the option, the refusal of %s names it', (text) => {
  expect(thrown(() => literalEval(text))).toMatchObject({
    message: expect.stringContaining('the option calls'),
    hint: expect.stringContaining('calls: true'),
  });
});

describe('names of your own', () => {
  const calls = { 'geo.Point': (...args) => args, Decimal: Number, 'torch.float32': () => 'f32' };

  test('add to the table, and come before it', () => {
    expect(read("[geo.Point(1, y=date(1, 1, 1), t=torch.float32), geo.Point(), Decimal('1.50')]", { calls })).toEqual([
      [1, { y: '0001-01-01', t: 'f32' }],
      [],
      1.5,
    ]);
  });

  test('nothing inherited is called or changed', () => {
    for (const text of ['constructor()', 'toString()', '__proto__'])
      expect(thrown(() => read(text, { calls })).msg).toContain('not a literal');
    expect(read("geo.Point(__proto__={'a': 1})", { calls })).toStrictEqual([{ ['__proto__']: { a: 1 } }]);
  });

  test('the hint shows how to add one', () => {
    expect(thrown(() => read('geo.Point(1)')).hint).toContain("calls: { 'geo.Point': (...args) => args }");
  });

  test('what one throws is the cause, with the place', () => {
    const cause = new Error('no');
    const fail = () => {
      throw cause;
    };
    expect(thrown(() => read("{'a': [fail()]}", { calls: { fail } }))).toMatchObject({
      cause,
      path: ['a', 0],
      colno: 8,
    });
  });

  test.each([1, { a: 1 }, new Map()])('the option cannot be %o', (wrong) => {
    expect(() => read('1', { calls: wrong })).toThrow('Option calls must be');
  });
});

describe('the command', () => {
  const workspace = workspaces();

  test('uses the table, and keeps every digit of a Decimal', () => {
    expect(
      pyjson(['--from', 'python', '--json-lines', '--compact'], `${LOGGED}\n[1.50, Decimal('0.12345678901234567890')]`)
        .stdout,
    ).toBe('{"at":"2024-05-06T07:08:00","sum":9.90,"p":0.5}\n[1.5,0.12345678901234567890]\n');
  });

  test('offers no option that it lacks', () => {
    expect(pyjson(['--from', 'python'], 'Point(1)').stderr).toContain('The command knows only the built-in calls.');
  });

  test('places an issue inside an array', () => {
    const { call } = workspace({ a: 'array([1,\n       2.5])', 'schema.json': '{"items": {"type": "integer"}}' });
    expect(call('--from', 'python', '--schema', 'schema.json', 'a').stderr).toContain('a:2:8');
  });
});
