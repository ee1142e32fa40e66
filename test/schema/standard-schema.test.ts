import { type } from 'arktype';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import {
  dump,
  dumpLines,
  dumpSync,
  dumps,
  items,
  JSONDecoder,
  JSONEncoder,
  JSONValidationError,
  load,
  loadLines,
  loadSync,
  loads,
} from '../../src/index.js';
import { jsonSchema } from '../../src/schema/index.js';
import { chunksOf, recorder } from '../support/chunks.js';
import { collect, rejected, thrown } from '../support/engines.js';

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
  expect(dumps(value, { schema, cls: JSONEncoder })).toBe('{"id": 2}');
  expect(new JSONEncoder({ schema }).encode(value)).toBe('{"id": 2}');
  expect(thrown(() => dumps({}, { schema })).issues).toEqual([{ message: expect.any(String), path: ['id'] }]);
});

test('an asynchronous schema works in the asynchronous functions only', async () => {
  const schema = z.number().refine(async (n) => n > 0);
  const target = recorder();
  await dump(1, target, { schema });
  expect(target.text()).toBe('1');
  expect(await load(['1'], { schema })).toBe(1);
  expect(await collect(items(['[1]'], '$[*]', { schema }))).toEqual([1]);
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
