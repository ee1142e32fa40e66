// Runs the recipes of docs/reference/servers.md, as they stand there, against the real frameworks.
import { once } from 'node:events';
import { Agent, request as send } from 'node:http';
import { text } from 'node:stream/consumers';
import { getRequestListener } from '@hono/node-server';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { rejected } from '../support/engines.js';
import { recipesOf } from '../support/recipes.js';
import { serve } from '../support/server.js';

const { modules, typeErrors } = await recipesOf('reference/servers', ['express', 'hono', 'fastify']);
const { express, hono, fastify, client, shared } = modules;
await fastify.app.ready();

test('the recipes are strict TypeScript', () => {
  expect(typeErrors()).toBe('');
});

describe.each([
  ['Express', express.app],
  ['Hono', getRequestListener(hono.app.fetch)],
  ['Fastify', fastify.app.routing],
])('%s', (_, handler) => {
  const start = async () => `${await serve(handler)}orders`;
  const headers = { 'content-type': 'application/json' };

  test('64-bit ids go both ways', async () => {
    const url = await start();
    const order = { ids: [2n ** 64n - 1n, -(2n ** 63n), 9007199254740993n, 7], name: 'Zoë' };
    expect(await client.post(url, order)).toEqual({ order });
    const response = await fetch(url, { method: 'POST', headers, body: '[18446744073709551615]' });
    expect(response.headers.get('content-type')).toMatch(/^application\/json/);
    expect(await response.text()).toBe('{"order":[18446744073709551615]}');
  });

  test('a bad body gets its error, on a connection that stays usable', async () => {
    const url = await start();
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    onTestFinished(() => agent.destroy());
    const [sockets, answers] = [new Set(), []];
    for (const body of ['{"secret": 1,}', '[NaN]', ' '.repeat(5e6), '1']) {
      const [response] = await once(send(url, { method: 'POST', headers, agent }).end(body), 'response');
      sockets.add(response.socket);
      answers.push([response.statusCode, JSON.parse(await text(response))]);
    }
    expect(answers).toMatchObject([
      [400, { name: 'JSONDecodeError', code: 'syntax', lineno: 1, colno: 13 }],
      [400, { code: 'non-finite' }],
      [413, { code: 'max-bytes' }],
      [200, { order: 1 }],
    ]);
    expect(sockets.size).toBe(1);
    expect((await rejected(client.post(url, 'x'.repeat(2e6)))).message).toBe('HTTP 413');
  });

  test('a cursor is streamed whole', async () => {
    let next = 2n ** 63n;
    for await (const { id } of client.rowsAt(await start())) if (id === next) next++;
    expect(next).toBe(2n ** 63n + 10_000n);
  });

  test('a client that leaves releases the cursor', async () => {
    // The recipe's cursor is made endless, so that only a release can end it.
    const rows = shared.cursor.prototype;
    rows.next = () => new Promise((resolve) => setImmediate(resolve, { value: 'x'.repeat(9000) }));
    rows.return = vi.fn();
    onTestFinished(() => delete rows.next && delete rows.return);
    for await (const _ of client.rowsAt(await start())) break;
    await vi.waitFor(() => expect(rows.return).toHaveBeenCalledOnce(), 10_000);
  });
});
