import peer from 'canonicalize';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { canonicalize, parse, stringify } from '../../src/compat/index.js';
import { JSONEncodeError, loads, RawNumber } from '../../src/index.js';
import { sample } from '../support/documents.js';
import { thrown } from '../support/engines.js';

test('the example of RFC 8785, section 3.2.2, however it is read', () => {
  const text = String.raw`{
    "numbers": [333333333.33333329, 1E30, 4.50, 2e-3, 0.000000000000000000000000001],
    "string": "\u20ac$\u000F\u000aA'\u0042\u0022\u005c\\\"\/",
    "literals": [null, true, false]
  }`;
  const expected = String.raw`{"literals":[null,true,false],"numbers":[333333333.3333333,1e+30,4.5,0.002,1e-27],"string":"€$\u000f\nA'B\"\\\\\"/"}`;
  for (const value of [parse(text), loads(text, { exact: true }), loads(text, { parseFloat: (n) => new RawNumber(n) })])
    expect(canonicalize(value)).toBe(expected);
});

test('keys are sorted by UTF-16 code unit, as in section 3.2.3', () => {
  const keys = ['\u20ac', '\r', '\ufb33', '1', '\ud83d\ude00', '\u0080', '\u00f6'];
  expect(canonicalize(Object.fromEntries(keys.map((key) => [key, 0])))).toBe(
    '{"\\r":0,"1":0,"\u0080":0,"\u00f6":0,"\u20ac":0,"\ud83d\ude00":0,"\ufb33":0}',
  );
  expect(canonicalize(parse('{"9": 0, "10": 0, "__proto__": 0}'))).toBe('{"10":0,"9":0,"__proto__":0}');
});

test.each([
  ['8000000000000000', '0'],
  ['8000000000000001', '-5e-324'],
  ['7fefffffffffffff', '1.7976931348623157e+308'],
  ['4340000000000000', '9007199254740992'],
  ['4430000000000000', '295147905179352830000'],
  ['44b52d02c7e14af5', '9.999999999999997e+22'],
  ['44b52d02c7e14af6', '1e+23'],
  ['444b1ae4d6e2ef4f', '999999999999999900000'],
  ['444b1ae4d6e2ef50', '1e+21'],
  ['3eb0c6f7a0b5ed8c', '9.999999999999997e-7'],
  ['3eb0c6f7a0b5ed8d', '0.000001'],
  ['becbf647612f3696', '-0.0000033333333333333333'],
  ['43143ff3c1cb0959', '1424953923781206.2'],
])('the double %s of appendix B is %s', (bits, expected) => {
  expect(canonicalize(Buffer.from(bits, 'hex').readDoubleBE())).toBe(expected);
  expect(canonicalize(loads(expected))).toBe(expected);
});

test('random values come out as from the package canonicalize', () => {
  for (const value of sample(fc.jsonValue({ stringUnit: 'binary' }), 10_000))
    expect(canonicalize(value)).toBe(peer(value));
});

test('a value has the text of what stringify sends for it', () => {
  class Point {
    y = 1;
    x = 2;
  }
  const value = {
    at: new Date(0),
    gone: undefined,
    list: [undefined, () => 1, Object(1), { toJSON: (key) => key }],
    point: new Point(),
  };
  expect(canonicalize(value)).toBe(canonicalize(parse(stringify(value))));
});

test('a bigint that a double holds is written as that double', () => {
  expect(canonicalize([1n, -(2n ** 53n), 2n ** 60n, 10n ** 21n])).toBe(
    '[1,-9007199254740992,1152921504606847000,1e+21]',
  );
});

test('canonical text gives itself again, so that its signature can be checked', () => {
  for (const double of sample(fc.double({ min: -1e22, max: 1e22, noNaN: true }), 10_000)) {
    const text = canonicalize([double, double * 1e15]);
    expect(canonicalize(loads(text))).toBe(text);
  }
  expect(canonicalize([new RawNumber('-295147905179352830000'), 10n ** 23n])).toBe('[-295147905179352830000,1e+23]');
});

test('nesting that is too deep for the stack is a JSONEncodeError', () => {
  const nested = (depth) => '[{"a":'.repeat(depth / 2) + 1 + '}]'.repeat(depth / 2);
  const read = (depth) => loads(nested(depth), { maxDepth: Infinity });
  expect(canonicalize(read(1200))).toBe(nested(1200));
  const error = thrown(() => canonicalize(read(100_000)));
  expect(error).toBeInstanceOf(JSONEncodeError);
  expect(error.code).toBe('max-depth');
});

const cycle = [];
cycle.push(cycle);

test.each([
  [NaN, 'non-finite', 'nan', []],
  [-Infinity, 'non-finite', '-inf', []],
  [new RawNumber('1e999'), 'non-finite', 'inf', []],
  ['a\ud800', 'not-serializable', 'lone surrogate', []],
  [{ '\udc00': 1 }, 'not-serializable', 'lone surrogate', ['\udc00']],
  [2n ** 53n + 1n, 'not-serializable', 'no double equals 9007199254740993', []],
  [new RawNumber('9007199254740993'), 'not-serializable', 'no double equals 9007199254740993', []],
  [295147905179352830001n, 'not-serializable', 'no double equals', []],
  [10n ** 400n, 'not-serializable', 'no double equals', []],
  [new Set([1]), 'not-serializable', 'type Set', []],
  [new Uint8Array(1), 'not-serializable', 'type Uint8Array', []],
  [Promise.resolve(), 'not-serializable', 'await it first', []],
  [{ *[Symbol.iterator]() {} }, 'not-serializable', 'it is iterable', []],
  [new Map([[1, 2]]), 'invalid-key', 'not number', []],
  [cycle, 'circular', 'Circular', [0]],
])('value %# is refused with its path', (value, code, message, inner) => {
  const error = thrown(() => canonicalize({ a: 1, b: [0, value] }));
  expect(error).toBeInstanceOf(JSONEncodeError);
  expect(error).toMatchObject({ code, path: ['b', 1, ...inner], message: expect.stringContaining(message) });
});

test('undefined has no canonical text', () => {
  expect(() => canonicalize(undefined)).toThrow('Object of type undefined is not JSON serializable at $');
});
