import { expect, test } from 'vitest';
import { jsonSchema } from '../../src/schema/index.js';
import { scaled } from '../support/counts.js';

const KEYS = Array.from({ length: scaled(6000, 5) }, (_, i) => `key${i}`);
const each = (value) => Object.fromEntries(KEYS.map((key) => [key, value]));
const STRING = { type: 'string' };

test.each([
  ['properties', { properties: each(STRING) }, { key7: '', other: 1 }, { key7: 1 }, ['key7']],
  ['closed properties', { properties: each(STRING), additionalProperties: false }, { key7: '' }, { a: '' }, ['a']],
  ['required', { required: KEYS }, each(1), { ...each(1), key7: undefined }, ['key7']],
  ['dependentRequired', { dependentRequired: each(['a']) }, { key7: 1, a: 1 }, { key7: 1 }, ['a']],
  ['dependentSchemas', { dependentSchemas: each({ maxProperties: 1 }) }, { key7: 1 }, { key7: 1, a: 1 }, []],
  ['prefixItems', { prefixItems: KEYS.map(() => true), items: STRING }, [1], [...KEYS, 1], [KEYS.length]],
  ['allOf', { allOf: KEYS.map(() => STRING) }, '', 1, []],
  ['anyOf', { anyOf: KEYS.map((key) => ({ const: key })) }, 'key7', 'key', []],
])('%s may have thousands of entries', (_, schema, good, bad, path) => {
  const { validate } = jsonSchema(schema)['~standard'];
  expect(validate(good).issues).toBeUndefined();
  expect(validate(bad).issues).toEqual([{ path, message: expect.stringMatching(/^must /) }]);
});
