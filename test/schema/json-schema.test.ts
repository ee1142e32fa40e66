import { expect, test } from 'vitest';
import { float, loads, RawNumber } from '../../src/index.js';
import { jsonSchema } from '../../src/schema/index.js';
import { toInstance } from '../../src/schema/instance.js';
import { thrown } from '../support/engines.js';

const places = ({ issues }) => issues.map(({ path, lineno, colno }) => `${path.join('.')}@${lineno}:${colno}`);
const failure = (document, text) => thrown(() => loads(text, { schema: jsonSchema(document) }));
const fits = (document, value, options) => !jsonSchema(document, options)['~standard'].validate(value).issues;
const raw = (text) => new RawNumber(text);
const DRAFT_04 = 'http://json-schema.org/draft-04/schema#';
const DRAFT_06 = 'http://json-schema.org/draft-06/schema#';
const DRAFT_07 = 'http://json-schema.org/draft-07/schema#';
const DRAFT_2019 = 'https://json-schema.org/draft/2019-09/schema';

test.each([
  [
    { type: 'integer' },
    [10n ** 400n, float(2), raw('1.0'), raw('1e400'), 1e30],
    [1.5, raw('1.0000000000000000001'), raw('1e-400'), NaN, Infinity],
  ],
  [
    { maximum: 2n ** 63n - 1n },
    [2n ** 63n - 1n, 'text', -Infinity],
    [2n ** 63n, raw('9223372036854775807.1'), Infinity, NaN],
  ],
  [{ exclusiveMinimum: 2 ** 53 }, [2n ** 53n + 1n, raw('1e99999999999999999999')], [2n ** 53n]],
  [{ minimum: 0, exclusiveMaximum: 0.1 }, [-0, raw('0.09999999999999999999999')], [0.1, raw('-1e-999')]],
  [{ multipleOf: 0.01 }, [19.99, 0.07, 0, 10n ** 30n, raw('1e999999999')], [19.991, 1e-20, Infinity]],
  [{ multipleOf: 3 }, [3n * 10n ** 30n], [10n ** 30n, raw('1e999999999')]],
  [
    { const: { a: [1, 2n ** 64n] } },
    [new Map([['a', [float(1), raw('18446744073709551616.0')]]])],
    [{ a: [1, 2n ** 64n + 1n] }],
  ],
  [{ enum: [1, '2', null, { valueOf: 1 }] }, [1n, null, { valueOf: 1 }], [2, '1', true, {}]],
  [{ enum: [] }, [], [1]],
  [
    { uniqueItems: true },
    [
      [2n ** 64n, 2n ** 64n + 1n],
      [1, '1', [1]],
    ],
    [
      [1, float(1)],
      [
        { a: 1, b: 2 },
        { b: 2, a: 1 },
      ],
    ],
  ],
  [
    { items: { $ref: '#/$defs/n' }, $defs: { n: { items: { $ref: '#' }, maximum: 2 ** 53 } } },
    [[2n ** 53n]],
    [[2n ** 53n + 1n]],
  ],
  [{ type: 'object', required: ['constructor'] }, [new Map([['constructor', 1]])], [{}, new Map(), float(1), raw('1')]],
  [loads('{"properties": {"__proto__": {"type": "null"}}}'), [{}], [loads('{"__proto__": 1}')]],
  [loads('{"propertyNames": {"enum": ["a"]}, "maxProperties": 1.0}', { exact: true }), [{ a: 1 }], [{ b: 1 }]],
  [
    { 'x-unknown': 1, id: 'x', nullable: true, $async: true, format: 'unheard-of', properties: { id: false } },
    [1],
    [{ id: 1 }],
  ],
  [{ type: 'string', format: 'date-time', pattern: '\\-' }, ['2026-01-01T00:00:00Z', new Date(0)], ['to-day']],
  [{ prefixItems: [{ type: 'null' }], unevaluatedItems: false }, [[null]], [[1], [null, 1]]],
  [{ $schema: DRAFT_2019, items: [{ type: 'null' }], dependentRequired: { a: ['b'] } }, [[null, 1]], [[1], { a: 1 }]],
  [
    {
      $schema: DRAFT_07,
      items: { $ref: '#/definitions/any', maximum: 0, type: 'null' },
      definitions: { any: {} },
      maxItems: 1,
    },
    [[1]],
    [[1, 1]],
  ],
  [
    { format: 'int64' },
    [2n ** 63n - 1n, -(2n ** 63n), 'text'],
    [2n ** 63n, -(2n ** 63n) - 1n, 10n ** 23n - 1n, 1e19, 0.5],
  ],
  [{ format: 'int32' }, [2 ** 31 - 1, -(2 ** 31)], [2 ** 31]],
  [{ $schema: DRAFT_04, minimum: 1, exclusiveMinimum: true }, [2], [1]],
  [{ $schema: DRAFT_04, const: 5 }, [5], [2]],
  [{ $schema: DRAFT_04, contains: { const: 5 }, propertyNames: { maxLength: 1 } }, [[5], { a: 1 }], [[2], { ab: 1 }]],
  [{ $schema: DRAFT_04, if: { required: ['a'] }, else: { properties: { b: false } } }, [{ a: 1, b: 1 }], [{ b: 1 }]],
  [{ $schema: DRAFT_06, if: { type: 'null' }, else: false }, [null], [1]],
  [{ $schema: DRAFT_04, if: 'a note', else: false, contains: 5 }, [[]], []],
  [{ $schema: 'http://json-schema.org/schema#', const: 5 }, [5], [2]],
  [{ $schema: 'http://json-schema.org/schema#', minimum: 1, exclusiveMinimum: true }, [2], [1]],
  [
    { patternProperties: { '^a\\-': { type: 'null' } }, additionalProperties: false },
    [{ 'a-': null }],
    [{ 'a-': 1 }, { b: 1 }],
  ],
  [{ if: { properties: { a: true }, minProperties: 2 }, unevaluatedProperties: false }, [{}], [{ a: 1 }]],
  [
    { properties: { toString: { type: 'null' } }, additionalProperties: false },
    [{}],
    [{ toString: 1 }, { valueOf: 1 }],
  ],
  [{ additionalProperties: false }, [Object.defineProperty({}, 'hidden', { value: 1 }), { a: undefined }], [{ a: 1 }]],
  [false, [], [1]],
])('schema %#', (document, good, bad) => {
  expect(
    good.filter((value) => !fits(document, value)),
    'refused',
  ).toEqual([]);
  expect(
    bad.filter((value) => fits(document, value)),
    'accepted',
  ).toEqual([]);
});

test('the output is the input itself, and an unwanted member is named', () => {
  const schema = jsonSchema({ properties: { 'a/~b': { additionalProperties: false } } });
  expect(loads('{"n": 1.0}', { schema, exact: true })).toStrictEqual(new Map([['n', float(1)]]));
  expect(places(thrown(() => loads('{"a/~b": {"0": 1}}', { schema })))).toEqual(['a/~b.0@1:16']);
});

test('other documents come from the caller alone', () => {
  const document = { $ref: 'https://example.com/id.json' };
  const id = { $id: 'https://example.com/id.json', type: 'integer' };
  expect(() => jsonSchema(document)).toThrow(/id\.json.*Nothing is fetched/);
  expect(fits(document, 1, { schemas: [id] })).toBe(true);
  expect(fits(document, 'x', { schemas: { [id.$id]: { type: 'integer' } } })).toBe(false);
});

test('a wrong schema is a TypeError, and a cycle is an issue', () => {
  for (const document of [
    { type: 'text' },
    { multipleOf: 0 },
    { $schema: 'http://json-schema.org/draft-03/schema#' },
    { pattern: '(' },
    { properties: { a: { $ref: '#/$defs/absent' } } },
    { $schema: DRAFT_04, exclusiveMinimum: 1 },
    { $schema: DRAFT_04, if: { required: 5 } },
    'a.json',
    null,
  ]) {
    expect(() => jsonSchema(document)).toThrow(TypeError);
  }
  const cycle = [];
  cycle.push(cycle);
  expect(fits({}, cycle)).toBe(false);
});

test('each document is read in its own draft or, if it names none, in that of the main one', () => {
  const main = { $schema: DRAFT_07, $ref: 'pair.json' };
  const pair = { prefixItems: [{ type: 'null' }] };
  const modern = { $schema: 'https://json-schema.org/draft/2020-12/schema', ...pair };
  expect(fits(main, [1], { schemas: { 'pair.json': modern } })).toBe(false);
  expect(fits(main, [1], { schemas: { 'pair.json': pair } })).toBe(true);
});

test("a copy of a draft's meta-schema finds its vocabularies", () => {
  const $id = 'https://json-schema.org/draft/2020-12/schema';
  const meta = { $id, $dynamicAnchor: 'meta', allOf: [{ $ref: 'meta/applicator' }, { $ref: 'meta/validation' }] };
  expect(fits(meta, { not: { minimum: 1 } })).toBe(true);
  expect(fits(meta, { not: { minimum: '1' } })).toBe(false);
});

test('formats: false turns off the formats of strings and of numbers', () => {
  const cases = [
    [{ format: 'email' }, 'nobody'],
    [{ format: 'int64' }, 2n ** 64n],
  ];
  for (const [document, value] of cases) {
    expect(fits(document, value)).toBe(false);
    expect(fits(document, value, { formats: false })).toBe(true);
  }
  expect(() => jsonSchema({}, { formats: 'no' })).toThrow(TypeError);
});

test.each([
  [{ type: ['integer', 'null'] }, '1.5', '$: must be integer,null'],
  [{ required: ['a'] }, '{}', "$.a: must have required property 'a'"],
  [{ additionalProperties: false }, '{"a": 1}', '$.a: must NOT have additional properties'],
  [{ additionalProperties: { type: 'null' } }, '{"a": 1}', '$.a: must be null'],
  [{ unevaluatedProperties: false }, '{"a": 1}', '$.a: must NOT have unevaluated properties'],
  [{ items: { enum: [1] } }, '[1, 2]', '$[1]: must be equal to one of the allowed values: 1'],
  [{ prefixItems: [true], items: false }, '[1, 2, 3]', '$: must NOT have more than 1 items'],
  [{ uniqueItems: true }, '[1, 2, 1.0]', '$: must NOT have duplicate items (items 0 and 2 are identical)'],
  [{ pattern: '^a' }, '"b"', '$: must match pattern "^a"'],
  [{ minLength: 2 }, '"😀"', '$: must NOT have fewer than 2 characters'],
  [{ format: 'date' }, '"2026-02-30"', '$: must match format "date"'],
])('the message of %j', (document, text, message) => {
  expect(failure(document, text).message.replace(/ \(line \d+ column \d+\)$/, '')).toBe(message);
});

test.each([
  [100, 'and 90 more'],
  [101, 'there are more issues than these 100'],
  [5000, 'there are more issues than these 100'],
])('of %i issues, 100 are kept', (count, lastLine) => {
  const zeros = Array(count).fill(0);
  const errors = [
    failure({ items: { type: 'null' } }, JSON.stringify(zeros)),
    failure({ additionalProperties: false }, JSON.stringify({ ...zeros })),
  ];
  for (const { issues, message } of errors) {
    expect(issues).toHaveLength(100);
    expect(message.split('\n').pop()).toBe(lastLine);
  }
});

test.each([
  ['valid', 'a', undefined],
  ['invalid', 'z', 1],
])('branches that meet again do not multiply the visits to a leaf that is %s', (_, leafKind, issueCount) => {
  const branch = (kind) => ({ properties: { child: { $ref: '#' }, kind: { const: kind } } });
  const { validate } = jsonSchema({ oneOf: ['a', 'b', 'c'].map(branch) })['~standard'];
  let visits = 0;
  let tree = {
    get kind() {
      if (++visits > 2000) throw new Error('too many visits');
      return leafKind;
    },
  };
  for (let depth = 0; depth < 200; depth++) tree = { child: tree, kind: 'b' };
  expect(validate(tree).issues?.length).toBe(issueCount);
});

test('plain data is not copied, and other data only on the way to what is not plain', () => {
  const plain = { rows: [{ id: 2n ** 60n, name: 'a', size: 1.5, next: null }] };
  expect(toInstance(plain)).toBe(plain);
  expect(toInstance({ plain, at: new Date(0) }).plain).toBe(plain);
});
