// Seeded cases that run pyjson/compat and the engine's JSON alike, and record all that a caller could see.

import { inspect, types } from 'node:util';
import fc from 'fast-check';
import { damaged, document } from '../support/documents.js';

const show = (value) => inspect(value, { depth: 4, showProxy: true, customInspect: false, breakLength: Infinity });

/** The result or the class of the error, and the log of callbacks. */
function observe(action) {
  const log = [];
  try {
    const result = action(log);
    return { log, result, order: show(result) };
  } catch (error) {
    return { log, error: error.constructor };
  }
}

// The engine is given a bigint as a string that nothing else makes, and its quotes are then taken off.
const MARK = /"<big (-?\d+)>"/g;
const unmarked = (text) => text?.replace(MARK, '$1');
const showMarked = (value) => show(value).replace(/'<big (-?\d+)>'/g, '$1n');

const key = fc.constantFrom('a', 'b', 'c', '', '1', '0', 'é"', '\ud800', '__proto__', 'rawJSON', 'k'.repeat(70));
const shortText = fc.string({
  unit: fc.constantFrom(...'ab "\\\n\0\x7fé€\u2028😀', '\ud800', '\udc00', 'plain text, and more of it'),
});
const text = fc.oneof({ arbitrary: shortText, weight: 100 }, fc.constant(`${'long '.repeat(7000)}é`));
const primitive = fc.oneof(
  text,
  fc.double(),
  fc.integer(),
  fc.double({ min: -1e4, max: 1e4 }),
  fc.constantFrom(null, true, false, undefined, -0, 1e21, 1e15, 2 ** 53, 1e-7, 1e-5, Symbol.iterator),
);

// A recipe is a function that makes a fresh value, given `log`, and `big` to make a bigint.
const constant = (value) => () => value;
const define = (object, name, descriptor) =>
  Object.defineProperty(object, name, { enumerable: true, configurable: true, ...descriptor });
const fill = (object, members, tools) =>
  members.reduce((filled, [name, make]) => define(filled, name, { value: make(tools), writable: true }), object);

const logging = (target, { log }) =>
  new Proxy(
    target,
    Object.fromEntries(
      ['get', 'has', 'ownKeys', 'getOwnPropertyDescriptor', 'getPrototypeOf'].map((trap) => [
        trap,
        (...given) => log.push(`${trap} ${String(given[1])}`) && Reflect[trap](...given),
      ]),
    ),
  );

const withToJSON = (object, make, tools) =>
  define(object, 'toJSON', {
    enumerable: false,
    value(...given) {
      tools.log.push(`toJSON ${this === object} ${show(given)}`);
      return make(tools);
    },
  });

const ODD = [
  () => new Date(0),
  () => new Date(Number.NaN),
  () => new Map([[1, 2]]),
  () => Uint8Array.of(1, 2),
  () => new Array(2),
  () => Math.max,
  () => Object(Symbol.iterator),
  () => Object.create(Number.prototype),
  () => ({ [Symbol.toStringTag]: 'String', toJSON: 1 }),
  () => Object.setPrototypeOf(Object(false), Object.prototype),
  () => JSON.rawJSON?.('"\ud800é"'),
  () => JSON.rawJSON?.('1.10'),
  (tools) => Object.create(logging({ inherited: 1 }, tools)),
  ({ log }) => Object.assign(Object(1), { valueOf: () => log.push('valueOf') }),
  ({ log }) => Object.assign(Object('a'), { toString: () => `${log.push('toString')}` }),
  () => Object.assign(Object(1), { valueOf: () => 1n }),
  () => ({ toJSON: () => decodeURI('%') }),
];

const { recipe } = fc.letrec((tie) => {
  const inner = tie('recipe');
  const members = fc.array(fc.tuple(key, inner), { maxLength: 4 });
  const object = members.map((all) => (tools) => fill({}, all, tools));
  const array = fc.array(inner, { maxLength: 4 }).map((all) => (tools) => all.map((make) => make(tools)));
  const exotic = fc.oneof(
    fc.constantFrom(...ODD),
    primitive.map((value) => () => Object(value)),
    members.map((all) => (tools) => fill(Object.create(null), all, tools)),
    members.map((all) => (tools) => fill(Object.create({ inherited: 1 }), all, tools)),
    fc.oneof(object, array).map((make) => (tools) => logging(make(tools), tools)),
    fc
      .tuple(
        fc.constantFrom(Object, Array, () => () => {}),
        inner,
      )
      .map(
        ([base, make]) =>
          (tools) =>
            withToJSON(base(), make, tools),
      ),
    fc.tuple(members, key, inner, key).map(([all, name, make, removed]) => (tools) => {
      const holder = fill({}, all, tools);
      return define(holder, name, {
        get: () => tools.log.push(`get ${name}`) && delete holder[removed] && make(tools),
      });
    }),
    object.map((make) => (tools) => {
      const cycle = make(tools);
      return define(cycle, 'self', { value: [cycle] });
    }),
    inner.map((make) => (tools) => Array(2).fill(make(tools))),
  );
  const bigint = fc.bigInt().map((value) => (tools) => tools.big(value));
  const leaf = fc.oneof({ arbitrary: primitive.map(constant), weight: 6 }, bigint);
  return { recipe: fc.oneof({ maxDepth: 3 }, leaf, object, array, exotic) };
});

const replacers = fc.oneof(
  fc.constantFrom(undefined, null, 1, {}).map(constant),
  fc.constant(constant(undefined)),
  fc
    .array(fc.oneof(key, fc.constantFrom(1, 0, null, true, Object('b'), Object(1), Object(true), ['a'], 'inherited')))
    .map((keys) => (tools) => logging(keys, tools)),
  fc.tuple(key, recipe, key).map(([replaced, make, removed]) => (tools) => {
    let left = 2;
    return function (...given) {
      tools.log.push(`replacer ${showMarked(this)} ${showMarked(given)}`);
      if (given[0] === removed) Reflect.deleteProperty(this, 'b');
      return given[0] === replaced && left-- > 0 ? make(tools) : given[1];
    };
  }),
);
// V8 departs from the standard for a number between 0 and 1, which is therefore not here.
const spaces = fc.oneof(
  fc.constant(undefined),
  fc.constantFrom(
    0,
    1,
    2.9,
    11,
    -1,
    Number.NaN,
    Infinity,
    '',
    '\t',
    '$&→',
    `${'-'.repeat(9)}😀`,
    true,
    Object(3),
    Object('ab'),
    {},
  ),
);

export function writing(stringify, big, [value, replacer, space]) {
  return observe((log) => {
    const tools = { log, big };
    return unmarked(stringify(value(tools), replacer(tools), space));
  });
}

const sibling = (holder) => (Array.isArray(holder) ? 1 : (Object.keys(holder).at(-1) ?? 'b'));
const after = (_effect, value) => value;

/** What a reviver may do in one call. */
const EDITS = {
  keep: (_, value) => value,
  remove: () => undefined,
  wrap: (_, value) => [value],
  'replace a sibling': (holder, value) => after(Reflect.set(holder, sibling(holder), { a: [1] }), value),
  'copy the siblings': (holder, value) => {
    for (const name of Object.keys(holder))
      Reflect.set(holder, name, types.isProxy(holder[name]) ? 1 : structuredClone(holder[name]));
    return value;
  },
  'delete a sibling': (holder, value) => after(Reflect.deleteProperty(holder, sibling(holder)), value),
  'add a proxy': (holder, value, log) => after(Reflect.set(holder, sibling(holder), logging([1], { log })), value),
  hide: (holder, value, _, name) => after(Reflect.defineProperty(holder, name, { enumerable: false }), value),
  freeze: (holder) => Object.freeze(holder) && 1,
  throw: () => decodeURI('%'),
};
const edits = fc.option(fc.array(fc.constantFrom('keep', 'keep', 'keep', ...Object.keys(EDITS)), { maxLength: 6 }));
export const hasSource = JSON.parse('1', (_key, _value, context) => context !== undefined);

export function reading(parse, [source, plan, isSimple]) {
  return observe((log) => {
    let calls = 0;
    function reviver(name, value, context) {
      log.push(show([this, name, value, hasSource && context]));
      return EDITS[plan[calls++] ?? 'keep'](this, value, log, name);
    }
    const simple = (name, value) =>
      log.push(show([name, value])) && EDITS[plan[calls++] ?? 'keep']({}, value, log, name);
    return parse(source, plan && (isSimple ? simple : reviver));
  });
}

/** Where the two are meant to differ. It is matched inside strings too, which does no harm. */
const LONG_INTEGER = /(?<![\d.])\d{16,}(?![\d.eE])/g;

export const writingCases = fc.tuple(recipe, replacers, spaces);
export const byEngine = (given) => writing(JSON.stringify, (value) => `<big ${value}>`, given);
export const readingCases = fc.tuple(
  fc.oneof(document, document, damaged).map((source) => source.replace(LONG_INTEGER, (digits) => digits.slice(0, 15))),
  edits,
  fc.boolean(),
);
