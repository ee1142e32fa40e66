import { type } from 'arktype';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { Float, items, JSONDecoder, load, loadLines, loads, toPlain } from '../../src/index.js';
import { collect, rejected, thrown } from '../support/engines.js';

const TEXT = '{"id": 9007199254740993, "ratio": 1.0}';
const User = z.object({ id: z.bigint(), ratio: z.number() });
const CAUSE = /With exact.*Maps and Floats.*toPlain/;
const failure = (text, schema, exact = true) => thrown(() => loads(text, { exact, schema }));

describe('an error names exact as its cause', () => {
  test.each([
    ['zod', TEXT, User],
    ['valibot', TEXT, v.object({ id: v.bigint() })],
    ['arktype', TEXT, type({ id: 'bigint' })],
    ['a Float', '[1.5, 2.0]', z.array(z.number())],
    ['a record', '[{"a": 1}]', z.array(z.record(z.string(), z.number()))],
    ['beside a real issue', '{"id": "7", "ratio": 0.5}', User],
  ])('%s', (_, text, schema) => {
    const error = failure(text, schema);
    expect(error).toMatchObject({ name: 'JSONValidationError', hint: expect.stringMatching(CAUSE) });
    expect(error.message.slice(-error.hint.length)).toBe(error.hint);
    expect(error.issues[0].lineno).toBe(1);
  });

  test('in every reader, and with a schema that waits', async () => {
    const options = { exact: true, schema: User };
    const waiting = v.objectAsync({ id: v.bigint() });
    const errors = [
      thrown(() => new JSONDecoder(options).decode(TEXT)),
      thrown(() => new JSONDecoder(options).rawDecode(TEXT)),
      thrown(() => loads(TEXT, { ...options, cls: JSONDecoder })),
      await rejected(load([TEXT], options)),
      await rejected(load([TEXT], { exact: true, schema: waiting })),
      await rejected(collect(items([`[${TEXT}]`], '$[*]', options))),
      await rejected(collect(loadLines([TEXT], options))),
    ];
    for (const error of errors) expect(error.message).toMatch(CAUSE);
  });

  test('and the way out works', () => {
    const schema = z.preprocess(toPlain, User);
    expect(loads(TEXT, { exact: true, schema })).toEqual(loads(TEXT, { schema: User }));
  });
});

test.each([
  ['a schema for Maps', '{"a": "x"}', z.map(z.string(), z.number())],
  ['a schema for Floats', '[1.0, "x"]', z.array(z.instanceof(Float))],
  ['a schema whose code needs a Map', '{}', z.custom((map) => map.has('a'))],
  ['a schema that converts', '{"id": "7", "ratio": 1.0}', z.preprocess(toPlain, User)],
  ['data that is wrong either way', '[1.0]', z.array(z.string())],
  ['no exact', '{}', User, false],
])('an error does not blame exact for %s', (_, text, schema, exact) => {
  const error = failure(text, schema, exact);
  expect(error.name).toBe('JSONValidationError');
  expect(error.hint).toBeUndefined();
});

test('a schema for Maps is given Maps, once', () => {
  const seen = [];
  const schema = z.map(z.string(), z.instanceof(Float)).refine((map) => seen.push(map));
  expect([loads('{"a": 1.0}', { exact: true, schema })]).toEqual(seen);
  expect(seen).toEqual([new Map([['a', new Float(1)]])]);
});
