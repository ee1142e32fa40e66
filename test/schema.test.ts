import { type } from 'arktype';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import {
  dump,
  dumpLines,
  dumpSync,
  dumps,
  float,
  items,
  JSONDecoder,
  JSONEncoder,
  JSONValidationError,
  load,
  loadLines,
  loadSync,
  loads,
  RawNumber,
} from '../src/index.js';
import { jsonSchema } from '../src/schema/index.js';
import { chunksOf, recorder } from './support/chunks.js';
import { collect, rejected, thrown } from './support/engines.js';

const places = ({ issues }) => issues.map(({ path, lineno, colno }) => `${path.join('.')}@${lineno}:${colno}`).sort();

const USERS = {
  zod: z.object({ name: z.string(), tags: z.array(z.number()) }),
  valibot: v.object({ name: v.string(), tags: v.array(v.number()) }),
  arktype: type({ name: 'string', tags: 'number[]' }),
  jsonSchema: jsonSchema({ required: ['name'], properties: { tags: { items: { type: 'number' } } } }),
};

describe.each(Object.entries(USERS))('%s', (_, schema) => {
  const bad = '{"😀": 0, "tags": [1, "x"]}';

  test('an issue has the place of its value or, for a missing member, of its object', async () => {
    expect(loads('{"name": "a", "tags": [1]}', { schema })).toEqual({ name: 'a', tags: [1] });
    const text = `\n ${bad}`;
    const errors = [
      thrown(() => loads(text, { schema })),
      thrown(() => loadSync([text], { schema })),
      thrown(() => new JSONDecoder({ schema }).rawDecode(`${text} tail`, 2)),
      await rejected(load([text], { schema })),
      await rejected(collect(loadLines(chunksOf(text, [3]), { schema }))),
    ];
    for (const error of errors) {
      expect(error).toBeInstanceOf(JSONValidationError);
      expect(places(error)).toEqual(['name@2:2', 'tags.1@2:23']);
      expect(error.message).toMatch(/\$\.tags\[1\]: .+ \(line 2 column 23\)/);
    }
  });

  test.each([1, 1000])('items gives places and paths in the whole input, in chunks of %i', async (size) => {
    const found = items(chunksOf(`{"rows": [{"name": "a", "tags": []},\n ${bad}]}`, [size]), '$.rows[*]', { schema });
    expect((await found.next()).value.name).toBe('a');
    expect(places(await rejected(found.next()))).toEqual(['rows.1.name@2:2', 'rows.1.tags.1@2:23']);
  });
});

test('the place is that of the last value of a repeated key, and no hook runs twice to find it', () => {
  let calls = 0;
  const objectHook = (object) => ++calls && object;
  const schema = z.object({ a: z.object({ b: z.string() }) });
  expect(places(thrown(() => loads('{"a": {"b": 1}, "a": {}}', { schema, objectHook })))).toEqual(['a.b@1:22']);
  expect(calls).toBe(3);
});

test('onError is given the lines that do not fit', async () => {
  const lines = [];
  expect(
    await collect(loadLines(['1\n"x"\n3'], { schema: z.number(), onError: (_, line) => lines.push(line) })),
  ).toEqual([1, 3]);
  expect(lines).toEqual([2]);
});

test("encoding writes the schema's output, once", async () => {
  const schema = z.object({ id: z.number().transform((id) => id + 1) });
  const [value, target] = [{ id: 1, password: 'x' }, recorder()];
  await dump(value, target, { schema });
  await dumpLines([value], target, { schema, cls: JSONEncoder });
  expect(target.text()).toBe('{"id": 2}{"id": 2}\n');
  expect([dumps(value, { schema, cls: JSONEncoder }), new JSONEncoder({ schema }).encode(value)]).toEqual([
    '{"id": 2}',
    '{"id": 2}',
  ]);
  expect(thrown(() => dumps({}, { schema })).issues).toEqual([{ message: expect.any(String), path: ['id'] }]);
});

test('an asynchronous schema works in the asynchronous functions only', async () => {
  const schema = z.number().refine(async (n) => n > 0);
  const target = recorder();
  await dump(1, target, { schema });
  expect([await load(['1'], { schema }), await collect(items(['[1]'], '$[*]', { schema })), target.text()]).toEqual([
    1,
    [1],
    '1',
  ]);
  expect(places(await rejected(collect(loadLines(['1\n 0'], { schema }))))).toEqual(['@2:2']);
  for (const call of [
    () => loads('1', { schema }),
    () => dumps(1, { schema }),
    () => loadSync(['1'], { schema }),
    () => dumpSync(1, target, { schema }),
  ]) {
    expect(call).toThrow(/asynchronous/);
  }
  expect(() => loads('1', { schema: { type: 'number' } })).toThrow(/pyjson\/schema/);
});

describe('jsonSchema', () => {
  const fits = (document, value, options) => !jsonSchema(document, options)['~standard'].validate(value).issues;
  const raw = (text) => new RawNumber(text);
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
    [
      { type: 'object', required: ['constructor'] },
      [new Map([['constructor', 1]])],
      [{}, new Map(), float(1), raw('1')],
    ],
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
    [false, [], [1]],
  ])('schema %#', (document, good, bad) => {
    expect(good.map((value) => fits(document, value))).toEqual(good.map(() => true));
    expect(bad.map((value) => fits(document, value))).toEqual(bad.map(() => false));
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
    expect([
      fits(document, 1, { schemas: [id] }),
      fits(document, 'x', { schemas: { [id.$id]: { type: 'integer' } } }),
    ]).toEqual([true, false]);
  });

  test('a wrong schema is a TypeError, and a cycle is an issue', () => {
    for (const document of [
      { type: 'text' },
      { multipleOf: 0 },
      { $schema: 'http://json-schema.org/draft-04/schema#' },
      'a.json',
      null,
    ]) {
      expect(() => jsonSchema(document)).toThrow(TypeError);
    }
    const cycle = [];
    cycle.push(cycle);
    expect(fits({}, cycle)).toBe(false);
  });
});
