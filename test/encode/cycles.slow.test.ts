import { expect, test } from 'vitest';
import { dumps } from '../../src/index.js';
import { thrown, withEachEngine } from '../support/engines.js';

withEachEngine(() => {
  test('a cycle is found in the end, even without checkCircular and maxDepth', () => {
    const cycle = {};
    cycle.self = cycle;
    expect(thrown(() => dumps(cycle, { checkCircular: false, maxDepth: Infinity })).code).toBe('circular');
  });
});
