import { Temporal } from 'temporal-polyfill';
import { expect, test } from 'vitest';
import { Coder } from '../../src/coder/index.js';
import { run } from '../support/command.js';
import { ROOT } from '../support/data.js';

class Birthday extends Temporal.PlainDate {}

test.each(['PlainDate', 'Instant', 'ZonedDateTime', 'Duration'])('registerClass refuses Temporal.%s', (name) => {
  expect(() => new Coder().registerClass(Temporal[name])).toThrow('Temporal values are built in');
});

test('a subclass needs encode and decode', () => {
  const birthday = new Birthday(2000, 2, 29);
  expect(() => new Coder().dumps(birthday)).toThrow('Birthday');
  expect(() => new Coder().registerClass(Birthday)).toThrow('pass encode and decode');
  const coder = new Coder().registerClass(Birthday, {
    encode: ({ year, month, day }) => [year, month, day],
    decode: (fields) => new Birthday(...fields),
  });
  const back = coder.loads(coder.dumps(birthday));
  expect([back instanceof Birthday, `${back}`]).toEqual([true, '2000-02-29']);
});

test('another class that keeps all its state in a WeakMap is refused, and one without state is not', () => {
  const slots = new WeakMap();
  const initialise = (instance, amount) => slots.set(instance, { amount });
  class Money {
    constructor(amount) {
      initialise(this, amount);
    }
    get amount() {
      return slots.get(this).amount;
    }
  }
  class Marker {
    get broken() {
      throw new Error('abstract');
    }
  }
  const coder = new Coder().registerClass(Money).registerClass(Marker);
  expect(() => coder.dumps(new Money(5))).toThrow('Class Money has private fields');
  expect(coder.dumps(new Marker())).toBe('{"Marker": {}}');
});

test('without Temporal, the error gives the line that installs a polyfill, and that line works', () => {
  const read = (prelude) => {
    const source = `${prelude}; import { Coder } from 'pyjson/coder';
      try { console.log(new Coder().loads('{"__TemporalPlainDate__": "2026-01-31"}').year); }
      catch (error) { console.log(error.message); }`;
    return run(process.execPath, ['--input-type=module', '--eval', source], { cwd: ROOT }).stdout;
  };
  const [, line] = /npm install temporal-polyfill.*(import '.*')/.exec(read('delete globalThis.Temporal'));
  expect(read(line)).toBe('2026\n');
});
