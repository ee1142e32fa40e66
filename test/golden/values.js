// What the golden files hold. Add to this; never change what is here, nor a file that was written from it.
import { float, RawNumber } from '../../src/index.js';
import { Complex, Node, Vector } from '../support/custom-types.js';

function error(Class, ...parameters) {
  return Object.assign(new Class(...parameters), { stack: 'at main (game.js:1:1)' });
}

function references() {
  const shared = new Set([1]);
  const node = Object.assign(new Node(), { shared });
  node.self = node;
  const list = [shared, new Map([[node, shared]])];
  list.push(list);
  return { z: node, a: list };
}

const VIEWS = [
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
  BigInt64Array,
  BigUint64Array,
  DataView,
];
const bytes = () => Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 250).buffer;

export const FORMAT_1 = {
  plain: () => ({
    text: 'é😀\ud800',
    numbers: [1, -0, 0.1, 1e-7, 2 ** 53],
    flags: [true, null],
    constructor: {},
    ['__proto__']: [],
  }),
  'built-ins': () => [
    [undefined, NaN, Infinity, -Infinity, 5n, -(2n ** 70n), float(2), float(NaN), new RawNumber('1.10')],
    [
      new Date(0),
      new Date(8.64e15),
      new Date(NaN),
      /a\/b/giu,
      Object.assign(/x/y, { lastIndex: 2 }),
      new URL('https://example.com/?a=1'),
    ],
    [
      new Set([1, 'a']),
      new Map([
        [{ k: 1 }, undefined],
        [null, []],
      ]),
      Object.assign(new Array(3), { 1: 'middle' }),
      { gone: undefined },
    ],
  ],
  errors: () => [
    ...[EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError].map((Class) =>
      error(Class, 'message'),
    ),
    error(AggregateError, [1], 'several'),
    Object.assign(error(Error, 'outer', { cause: error(Error) }), { name: 'HttpError', status: 404 }),
  ],
  binary: () => [bytes(), Buffer.from('hi'), ...VIEWS.map((View) => new View(bytes()))],
  temporal: () => [
    Temporal.Instant.from('2026-01-31T12:00:00.000000001Z'),
    ...['ZonedDateTime', 'PlainDateTime', 'PlainDate', 'PlainTime', 'PlainYearMonth', 'PlainMonthDay'].map((name) =>
      Temporal[name].from('2026-01-31T12:00:00+01:00[Europe/Paris]'),
    ),
    Temporal.Duration.from('P1DT2H'),
  ],
  custom: () => [new Vector(1.5, 2n), new Complex(1, 2), new Node(), Object.assign(new Node(), { Vector: true })],
  escapes: () => [
    { Vector: [1, 2] },
    { Node: true, a: 1 },
    { __Date__: new Date(0) },
    { __Escape__: { __Ref__: 1 } },
    { __Future__: 1 },
    { Vector: 1, b: 2 },
  ],
  references,
};

/** Deeper than the `maxDepth` of 100 that its file was written with: a ring of shared nodes, and a list of unshared arrays. */
function table() {
  const ring = Array.from({ length: 40 }, (_, id) => Object.assign(new Node(), { id }));
  for (const [i, node] of ring.entries()) Object.assign(node, { previous: ring.at(i - 1), next: ring[(i + 1) % 40] });
  let list = new Set([ring[3]]);
  for (let i = 0; i < 150; i++) list = i % 10 === 0 ? new Vector(i, list) : [list];
  return { ring: ring[0], list };
}

export const FORMAT_2 = {
  'built-ins': () => [
    [new URLSearchParams('a=1&a=é +&b'), new URLSearchParams()],
    ['text', '', 1.5, -0, NaN, 1e21, true, false, 2n ** 70n].map(Object),
    Object.assign(error(DOMException, 'stopped', 'AbortError'), { retries: 2 }),
  ],
  holes: () => [
    Object.assign([], { 0: 'a', 2: 'b', 1000000: 'c' }),
    Object.assign([], { length: 101 }),
    Object.assign([], { 4294967294: undefined }),
  ],
  table,
  serialized: () => ({ zero: -0, at: new Date(0) }),
};
