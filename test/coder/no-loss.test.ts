// Each value here is kept whole, or refused with the way out.
import { EventEmitter } from 'node:events';
import { transformSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { Coder, coder } from '../../src/coder/index.js';
import { thrown } from '../support/engines.js';
import { expectSameGraph } from '../support/graphs.js';

const expectKept = (own, value) => expectSameGraph(own.loads(own.dumps(value)), value);
const coderOf = (Class, options) => new Coder().registerClass(Class, options);

describe('a subclass that inherits toJSON or fromJSON', () => {
  class Shape {
    name = 'shape';
    cache = null;
    toJSON() {
      return { name: this.name };
    }
    static fromJSON(fields) {
      return Object.assign(new Shape(), fields);
    }
  }
  class OpenShape extends Shape {
    static fromJSON(fields) {
      return Object.assign(new this(), fields);
    }
  }
  class Circle extends Shape {
    radius = 2;
  }
  class Square extends Shape {
    toJSON() {
      return { ...this };
    }
  }
  class Disc extends OpenShape {
    radius = 1;
    holes = [];
    at = { x: 0 };
  }
  const disc = (fields) => Object.assign(new Disc(), fields);

  test.each([
    [new Circle(), 'as Shape'],
    [new Square(), 'as Shape'],
    [new Circle(), 'as Shape', { encode: (circle) => ({ ...circle }) }],
    [disc({ radius: 2 }), 'without its radius'],
    [disc({ holes: [1] }), 'without its holes'],
    [disc({ at: { x: 1 } }), 'without its at'],
  ])('is refused where it would come back changed: %#', (value, loss, options) => {
    const error = thrown(() => coderOf(value.constructor, options).dumps({ shapes: [value] }));
    expect(error).toMatchObject({ name: 'JSONEncodeError', code: 'not-serializable', path: ['shapes', 0] });
    expect(error.message).toMatch(new RegExp(`would come back ${loss} .*of its own, or pass encode and decode`));
  });

  class Amount {
    #cents;
    constructor(cents) {
      this.#cents = cents;
    }
    toJSON() {
      return this.#cents;
    }
  }
  function ring(size) {
    const node = { size };
    return Object.assign(node, { next: node });
  }

  test.each([
    ['a deep member', (n) => ({ a: { b: { c: { d: [n] } } } })],
    ['a key', (n) => ({ [`key ${n}`]: 0 })],
    ['a type', (n) => (n === 1 ? [] : new Set())],
    ['a URL', (n) => new URL(`https://example.org/${n}`)],
    ['a RegExp', (n) => new RegExp(`${n}`)],
    ['a buffer', (n) => Uint8Array.of(n).buffer],
    ['a value of a Map', (n) => new Map([['key', [[n]]]])],
    ['a private field', (n) => new Amount(n)],
    ['a cycle', ring],
  ])('is refused where a field differs from its default only in %s', (_, make) => {
    class Styled extends OpenShape {
      style = make(1);
    }
    const own = coderOf(Styled);
    expect(own.dumps(new Styled())).toBe('{"Styled": {"name": "shape"}}');
    expect(() => own.dumps(Object.assign(new Styled(), { style: make(2) }))).toThrow('without its style');
  });

  test('is refused where it adds private fields', () => {
    class Ring extends OpenShape {
      #inner = 1;
      inner = () => this.#inner;
    }
    expect(() => coderOf(Ring)).toThrow(/private fields.*of its own/);
  });

  test('is kept by either way out', () => {
    const encode = (circle) => ({ ...circle });
    const circle = Object.assign(new Circle(), { radius: 5 });
    expectKept(coderOf(Circle, { encode, decode: (fields) => Object.assign(new Circle(), fields) }), circle);
    class Oval extends Square {
      radius = 3;
      toJSON() {
        return super.toJSON();
      }
      static fromJSON = (fields) => Object.assign(new Oval(), fields);
    }
    expectKept(coderOf(Oval), Object.assign(new Oval(), { radius: 4 }));
  });

  test('is kept where the methods serve it', () => {
    class Model {
      toJSON() {
        return { ...this };
      }
      static fromJSON(fields) {
        return Object.assign(new this(), structuredClone(fields));
      }
    }
    class User extends Model {}
    expectKept(coderOf(User), Object.assign(new User(), { born: new Date(0), roles: new Map([['a', [1]]]) }));
    expect(coderOf(Disc).dumps(disc({ cache: 'left out by Shape' }))).toBe('{"Disc": {"name": "shape"}}');
  });
});

describe('hidden state', () => {
  test("a private field of Babel's loose mode is found on the instance", () => {
    class Account {}
    const own = coderOf(Account);
    const account = Object.defineProperty(new Account(), '__private_0_balance', { value: 5 });
    for (const attempt of [1, 2]) expect(() => own.dumps(account), `attempt ${attempt}`).toThrow('private fields');
  });

  const MONEY = `class Money {
    #cents;
    constructor(cents) { Money.set(this, cents); }
    static set(a, cents) { a.#cents = cents; }
    static of(a) { return a.#cents; }
    get dollars() { return Money.of(this) / 100; }
  }`;
  const evaluate = (source) => new Function(`${source}; return Money`)();
  const compiled = (options) =>
    new Function(`let result; ${transformSync(`${MONEY}; result = Money`, options).code}; return result`)();

  test.each([
    ['used only as a.#cents', evaluate(MONEY)],
    ['compiled by esbuild', compiled({ target: 'es2020' })],
    ['compiled and minified', compiled({ target: 'es2020', minify: true, format: 'iife' })],
    [
      'as TypeScript compiles it',
      evaluate(`class Money {
        constructor({ cents } = {}) { _Money_cents.set(this, void 0); __classPrivateFieldSet(this, _Money_cents, cents, "f"); }
      }`),
    ],
    ['as Babel compiles it', evaluate('class Money { constructor() { _classPrivateFieldInitSpec(this, _c, 0); } }')],
    [
      'in a WeakMap',
      evaluate('class Money { constructor(c) { cents.set(this, c); } of() { return cents.get(this); } }'),
    ],
    ['of a base', class Tip extends evaluate(MONEY) {}],
    ...[Blob, Headers, URL, URLSearchParams, AbortController, DOMException].map((Class) => [Class.name, Class]),
    ['of EventTarget', class Bus extends EventTarget {}],
  ])('is refused: %s', (_, Class) => {
    expect(() => coderOf(Class, { tag: 'T' })).toThrow(/cannot be copied: give it toJSON .* or pass encode and decode/);
  });

  test.each([
    'class Money { static #count = 0; id = ++Money.#count; }',
    'class Money { selector = "a.#cents"; colour = "#fff"; }',
    'class Money { constructor(all = new Set()) { all.add(this); this.owners = new Map(); this.owners.set(this, 1); } }',
    'class Money { constructor() { this.a = 1; } sum() { if (!memo.has(this)) memo.set(this, 1); return memo.get(this); } }',
    'class Money { lines = []; get first() { return this.lines[0].cents; } get later() { return Promise.reject(1); } }',
    'function Money() { this.cents = 1; }',
  ])('is not seen where there is none: %s', (source) => {
    const Money = evaluate(source);
    expectKept(coderOf(Money), new Money());
  });

  test('an EventEmitter has none', () => {
    class Door extends EventEmitter {
      isOpen = true;
    }
    const own = coderOf(Door);
    expect(own.loads(own.dumps(new Door()))).toMatchObject({ isOpen: true, on: EventEmitter.prototype.on });
  });
});

describe('an error or a RegExp with odd properties', () => {
  const odd = [['a', 'b'], 404, 0, null, undefined, { field: 'required' }, new Date(0)];

  test.each(['message', 'stack', 'name'])('keeps any %s', (key) => {
    class HttpError extends Error {}
    for (const Class of [Error, TypeError, HttpError]) {
      for (const value of odd) expectKept(coderOf(HttpError), Object.assign(new Class('first'), { [key]: value }));
    }
  });

  test('keeps any lastIndex', () => {
    for (const lastIndex of [1.5, -1, Infinity, 'x', null]) expectKept(coder, Object.assign(/x/g, { lastIndex }));
  });

  test('opens as it was stored', () => {
    const error = coder.loads('{"__Error__": {"message": ["a", "b"], "stack": null}}');
    expect(error).toBeInstanceOf(Error);
    expect(error.message).toEqual(['a', 'b']);
    expect(error.stack).toBeNull();
  });
});

describe("a class whose fields pass another codec's test", () => {
  const MONEY = {
    tag: 'Money',
    test: (value) => typeof value?.cents === 'number',
    encode: ({ cents }) => cents,
    decode: (cents) => ({ cents }),
  };
  class Invoice {
    cents = 5;
    customer = 'Ada';
  }
  class Receipt extends Invoice {
    toJSON() {
      return { ...this };
    }
    static fromJSON = (fields) => Object.assign(new Receipt(), fields);
  }

  test.each([Invoice, Receipt])('keeps them all, whichever is registered first: %o', (Class) => {
    const value = [Object.assign(new Class(), { customer: 'Grace', tip: { cents: 1 } })];
    for (const flat of [false, true]) {
      for (const own of [
        coderOf(Class, { flat }).register(MONEY),
        new Coder().register(MONEY).registerClass(Class, { flat }),
      ]) {
        expectKept(own, value);
        expect(own.dumps(value)).toContain('"tip": {"Money": 1}');
      }
    }
  });

  test('yields to a later codec whose test calls a method', () => {
    const own = coderOf(Receipt).register({ ...MONEY, test: (value) => value?.cents > 0 && value.toJSON() });
    expect(own.dumps(new Receipt())).toBe('{"Money": 5}');
  });

  test('still yields to a later codec that asks for the class, until that is removed', () => {
    const own = coderOf(Invoice).register({ ...MONEY, test: (value) => value instanceof Invoice });
    expect(own.dumps(new Invoice())).toBe('{"Money": 5}');
    own.unregister('Money');
    expectKept(own, new Invoice());
  });
});
