import { expect, test } from 'vitest';
import { Coder, coder } from '../../src/coder/index.js';

test('an object literal with an iterator is refused, or goes to default', () => {
  const value = {
    rows: {
      *[Symbol.iterator]() {
        yield 1;
      },
    },
  };
  expect(() => coder.dumps(value)).toThrow(/it is iterable.* at \$\.rows$/);
  expect(() => coder.serialize(value)).toThrow('it is iterable');
  expect(coder.dumps(value, { default: (rows) => [...rows] })).toBe('{"rows": [1]}');
});

test('a registered class may have an iterator as a field', () => {
  class Bag {
    items = [1];
    [Symbol.iterator] = () => this.items.values();
  }
  expect(new Coder().registerClass(Bag).dumps(new Bag())).toBe('{"Bag": {"items": [1]}}');
});
