import 'temporal-polyfill/global';
import fc from 'fast-check';
import { float, RawNumber } from '../../src/index.js';
import { Complex, Node, Vector } from './custom-types.js';

const TAGS = [
  'Vector',
  'Node',
  '__complex__',
  '__Date__',
  '__Escape__',
  '__Ref__',
  '__Shared__',
  '__RefId__',
  '__Hole__',
  '__Map__',
  '__Future__',
  '__SharedTable__',
  '__BoxedString__',
];
export const key = fc.constantFrom(...TAGS, '__proto__', 'constructor', 'toJSON', 'a', 'b', '10', '9');

const primitive = fc.oneof(
  fc.double(),
  fc.integer(),
  fc.bigInt(),
  fc.string({ unit: 'binary', maxLength: 3 }),
  fc.constantFrom(true, true, false, null, undefined, -0, NaN),
);
const leaf = fc.oneof(
  fc.date(),
  primitive.filter((value) => value != null).map(Object),
  fc.array(fc.tuple(fc.string(), fc.string())).map((pairs) => new URLSearchParams(pairs)),
  fc.double().map(float),
  fc.constantFrom('1.10', '-0e999').map((text) => new RawNumber(text)),
  fc
    .tuple(fc.constantFrom('a/b\n', '(?:)'), fc.constantFrom('', 'gi', 'uy'), fc.nat(2))
    .map(([source, flags, lastIndex]) => Object.assign(new RegExp(source, flags), { lastIndex })),
  fc.webUrl({ size: 'xsmall' }).map((url) => new URL(url)),
  fc.nat().map((n) => Temporal.Instant.fromEpochMilliseconds(n).toZonedDateTimeISO('Europe/Paris')),
  fc.oneof(fc.int8Array(), fc.uint16Array(), fc.float64Array(), fc.bigInt64Array()).map((array) => array.subarray(1)),
  fc
    .tuple(fc.uint8Array(), fc.nat(2))
    .map(([bytes, kind]) => [bytes.buffer, new DataView(bytes.buffer), Buffer.from(bytes)][kind]),
  fc.tuple(primitive, primitive, fc.constantFrom(Vector, Complex)).map(([x, y, Class]) => new Class(new Set([x]), y)),
);
const define = (object, name, value) =>
  Object.defineProperty(object, name, { value, writable: true, enumerable: true, configurable: true });
const GAPS = new Map([
  ['a', 1],
  ['b', 101],
  ['10', 5000],
]);
const CONTAINERS = [
  [() => ({}), define],
  [() => ({}), define],
  [() => new Node(), define],
  [() => [], (array, name, value) => define(array, array.length + (GAPS.get(name) ?? 0), value)],
  [() => new DOMException('stopped', 'AbortError'), define],
  [() => new Set(), (set, _, value) => set.add(value)],
  [() => new Map(), (map, name, value) => (name === 'a' ? map.set(name, value) : map.set(value, name))],
  [
    () => new RangeError('boom', { cause: 0 }),
    (error, name, value) => (name === 'a' ? Object.assign(error, { cause: value }) : define(error, name, value)),
  ],
];

/** Containers that are linked at random, to each other and to shared leaves. */
export const graph = fc
  .record({
    kinds: fc.array(fc.constantFrom(...CONTAINERS), { minLength: 1, maxLength: 5 }),
    others: fc.array(fc.oneof(leaf, primitive), { maxLength: 6 }),
    links: fc.array(fc.tuple(fc.nat(99), key, fc.nat(99)), { maxLength: 16, size: 'max' }),
  })
  .map(({ kinds, others, links }) => {
    const nodes = [...kinds.map(([make]) => make()), ...others, true];
    for (const [from, name, to] of links)
      kinds[from % kinds.length][1](nodes[from % kinds.length], name, nodes[to % nodes.length]);
    return nodes[0];
  });

/** A chain of containers of many kinds, with links at random to and fro, and small graphs hanging from it. */
export const deepGraph = fc
  .record({
    length: fc.integer({ min: 100, max: 2500 }),
    kinds: fc.array(fc.tuple(fc.constantFrom(...CONTAINERS), key), { minLength: 1, maxLength: 7 }),
    isDoublyLinked: fc.boolean(),
    others: fc.array(graph, { maxLength: 3 }),
    links: fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 50, size: 'max' }),
  })
  .map(({ length, kinds, isDoublyLinked, others, links }) => {
    const kindAt = (i) => kinds[i % kinds.length];
    const nodes = Array.from({ length }, (_, i) => kindAt(i)[0][0]());
    const link = (from, name, target) => kindAt(from)[0][1](nodes[from], name, target);
    for (let i = 1; i < length; i++) {
      link(i - 1, kindAt(i)[1], nodes[i]);
      if (isDoublyLinked) link(i, 'previous', nodes[i - 1]);
    }
    for (const [from, to] of links) link(from % length, 'link', others[to % 8] ?? nodes[to % length]);
    return nodes[0];
  });
