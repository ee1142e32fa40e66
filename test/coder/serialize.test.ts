import { createTRPCClient, httpBatchLink, httpBatchStreamLink, httpLink } from '@trpc/client';
import { initTRPC, TRPCError } from '@trpc/server';
import { createHTTPHandler } from '@trpc/server/adapters/standalone';
import { expect, test } from 'vitest';
import { Coder, coder } from '../../src/coder/index.js';
import { rejected, thrown } from '../support/engines.js';
import { expectSameGraph } from '../support/graphs.js';
import { serve } from '../support/server.js';

test.each([httpLink, httpBatchLink, httpBatchStreamLink])('tRPC takes a coder as its transformer: %o', async (link) => {
  const { router, procedure } = initTRPC.create({ transformer: coder });
  const withInput = procedure.input((input) => input);
  const api = router({
    nextDay: withInput.query(({ input }) => new Date(input.getTime() + 86_400_000)),
    deposit: withInput.mutation(({ input: { balances, amount } }) => balances.set('ada', balances.get('ada') + amount)),
    nothing: procedure.query(() => undefined),
    missing: procedure.query(() => Promise.reject(new TRPCError({ code: 'NOT_FOUND', message: 'no account' }))),
  });
  const url = await serve(createHTTPHandler({ router: api }));
  const client = createTRPCClient({ links: [link({ url, transformer: coder })] });

  const results = await Promise.all([
    client.nextDay.query(new Date('2026-01-31')),
    client.deposit.mutate({ balances: new Map([['ada', 2n ** 64n]]), amount: 1n }),
    client.nothing.query(),
  ]);
  expect(results).toStrictEqual([new Date('2026-02-01'), new Map([['ada', 2n ** 64n + 1n]]), undefined]);
  expect(await rejected(client.missing.query())).toMatchObject({ message: 'no account', data: { code: 'NOT_FOUND' } });
});

test('the tree is what the engine gives back, and shares nothing with the value', () => {
  const list = [1, -0, NaN, 2 ** 53, undefined];
  const tree = coder.serialize({ list, plain: { a: [1], [Symbol()]: 1 }, ['__proto__']: null });
  const text = JSON.stringify(tree);
  list.pop();
  expect(tree).toStrictEqual(JSON.parse(text));
  expect(coder.deserialize(tree).list).toEqual([1, -0, NaN, 2 ** 53, undefined]);
});

test('deserialize leaves its tree as it is', () => {
  const shared = new Set([new Date(0)]);
  const value = { a: shared, b: [shared, { c: 1 }] };
  const frozen = JSON.parse(JSON.stringify(coder.serialize(value)), (_, node) => Object.freeze(node));
  const back = coder.deserialize(frozen);
  expectSameGraph(back, value);
  expect(Object.isFrozen(back.b[1])).toBe(false);
});

test('deserialize refuses a bad tree with its path', () => {
  expect(thrown(() => coder.deserialize({ a: [{ __Date__: 'soon' }] }))).toMatchObject({
    name: 'JSONDecodeError',
    code: 'invalid-payload',
    path: ['a', 0],
  });
  const cycle = [];
  cycle.push(cycle);
  expect(thrown(() => coder.deserialize(cycle)).code).toBe('max-depth');
});

test("the methods work unbound, with the coder's options, later codecs and a subclass's overrides", () => {
  class Logged extends Coder {
    dumps(value, options) {
      return `${super.dumps(value, options)}\n`;
    }
  }
  const own = new Logged({ context: 10 });
  const { dumps, loads, serialize, deserialize } = own;
  expect(loads(dumps(1n))).toBe(1n);
  own.register({ tag: 'N', test: (value) => value === 1n, encode: (_, n) => n, decode: (payload, n) => payload + n });
  expect(dumps(1n)).toBe('{"N": 10}\n');
  expect(loads(dumps(1n))).toBe(20);
  expect([1n].map(serialize).map(deserialize)).toEqual([20]);
});
