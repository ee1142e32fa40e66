import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { Coder, coder } from '../../src/coder/index.js';
import { loads } from '../../src/index.js';
import { customCoder, Node, Vector } from '../support/custom-types.js';
import { thrown } from '../support/engines.js';

const hide = (error, key, value) => Object.defineProperty(error, key, { value });
const roundTrip = (value, own = customCoder()) => own.loads(own.dumps(value));

describe("an error's own properties that are not enumerable", () => {
  test("a ZodError keeps its issues, and not Zod's internals", () => {
    const schema = z.object({ id: z.bigint().min(5n), tags: z.array(z.union([z.string(), z.null()])) });
    const input = { id: 1n, tags: [1] };
    for (const error of [schema.safeParse(input).error, thrown(() => schema.parse(input))]) {
      error.flatten();
      const back = roundTrip(error);
      expect(back.issues).toHaveLength(2);
      expect(back.issues).toEqual(error.issues);
      expect(Object.getOwnPropertyNames(back).sort()).toEqual(['issues', 'message', 'name', 'stack']);
    }
  });

  test.each([
    ['a primitive', 404],
    ['built-in types', new Map([[new Date(0), new Set([1n, undefined])]])],
    ['registered types', [new Vector(1, 2), Object.assign(new Node(), { id: 1 })]],
    ['an error', new RangeError('inner')],
  ])('%s is kept', (_, value) => {
    class HttpError extends Error {}
    const own = customCoder().registerClass(HttpError);
    for (const error of [new TypeError('a'), new HttpError('a'), new DOMException('a', 'AbortError')])
      expect(roundTrip(hide(error, 'detail', value), own).detail).toStrictEqual(value);
  });

  test('they keep their identity, in a cycle too', () => {
    const error = new Error('a');
    const context = { error };
    const [back, backContext] = roundTrip([hide(error, 'context', context), context]);
    expect(back.context).toBe(backContext);
    expect(backContext.error).toBe(back);
  });

  test.each([
    ['a function', () => 1],
    ['a symbol', Symbol('s')],
    ['an unknown class', new (class Socket {})()],
    ['one of those inside data', { request: new Map([[1, [new WeakMap()]]]) }],
    ['one of those inside a registered class', Object.assign(new Node(), { callback() {} })],
    ['a getter', Object.defineProperty({}, 'closed', { enumerable: true, get: () => expect.unreachable() })],
  ])('%s is left out, and the error is still written', (_, value) => {
    const errors = [1, 2].map((code) => hide(hide(new Error('a'), 'internal', value), 'code', code));
    expect(roundTrip(errors).map((error) => ({ ...error }))).toEqual([{ code: 1 }, { code: 2 }]);
  });

  test('the text that a JSONDecodeError came from is not written', () => {
    expect(coder.dumps(thrown(() => loads('{"password": "hunter2",')))).not.toContain('hunter2');
  });

  test("a user's encode decides alone", () => {
    class HttpError extends Error {}
    const own = new Coder().registerClass(HttpError, { encode: ({ message }) => ({ message }) });
    expect(own.dumps(hide(new HttpError('a'), 'token', 1))).toBe('{"HttpError": {"message": "a"}}');
  });
});

test.each(['2025-03-04T05:06:07', '2025-03-04T05:06', '2025-03-04T05:06:07.123456'])(
  'the message for the date %s says that the offset is missing',
  (text) => {
    expect(thrown(() => coder.loads(`{"__Date__":"${text}"}`)).msg).toContain('the offset from UTC is missing');
    for (const offset of ['Z', '+01:00'])
      expect(coder.loads(`{"__Date__":"${text}${offset}"}`)).toEqual(new Date(text + offset));
  },
);
