// Runs the recipes of docs/reference/libraries.md against the real libraries.
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import pg from 'pg';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { describeIf } from '../support/data.js';
import { rejected } from '../support/engines.js';
import { hasPostgres, startPostgres } from '../support/postgres.js';
import { recipesOf } from '../support/recipes.js';
import { serve } from '../support/server.js';

const { modules, typeErrors } = await recipesOf('reference/libraries', ['axios', 'ky', 'ws', 'pg']);
const ORDER = { id: 2n ** 63n + 1n, note: 'Zoë "😀" {a,b} \\' };

/** Answers with the body, under the request's content type, and with the status in the path. */
const echo = () =>
  serve(async (request, response) => {
    const body = await text(request);
    response.writeHead(Number(request.url.slice(1) || 200), {
      'content-type': request.headers['content-type'] ?? 'application/json',
    });
    response.end(body);
  });

test('the recipes are strict TypeScript', () => expect(typeErrors()).toBe(''));

describe('axios', () => {
  const post = async (path, data, options) =>
    modules.axios.api.post((await echo()) + path, data, { proxy: false, ...options });

  test.each(['http', 'fetch'])('ids go both ways, through the adapter %s', async (adapter) => {
    expect((await post('', ORDER, { adapter })).data).toEqual(ORDER);
    expect(
      (await post('', [ORDER], { adapter, headers: { 'content-type': 'application/vnd.api+json' } })).data,
    ).toEqual([ORDER]);
    expect((await rejected(post('409', ORDER, { adapter }))).response.data).toEqual(ORDER);
  });

  test('what is not JSON is left alone', async () => {
    expect((await post('', new URLSearchParams({ a: '1' }))).data).toBe('a=1');
    expect((await post('', { a: 1 }, { headers: { 'content-type': 'application/x-www-form-urlencoded' } })).data).toBe(
      'a=1',
    );
    expect((await post('', [1], { responseType: 'text' })).data).toBe('[1]');
    expect((await post('204', ORDER)).data).toBe('');
  });

  test('invalid JSON is an error', async () => {
    expect((await rejected(post('', Buffer.from('[1,'), { responseType: 'json' }))).name).toBe('JSONDecodeError');
  });
});

test('ky: ids go both ways, in an error too', async () => {
  const [url, { api }] = [await echo(), modules.ky];
  expect(await api.post(url, { json: ORDER }).json()).toEqual(ORDER);
  const { response } = await rejected(api.post(`${url}409`, { json: ORDER }));
  expect(await response.json()).toEqual(ORDER);
});

test('ws: ids go both ways, and a bad message closes only its socket', async () => {
  const { send, onMessage } = modules.ws;
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  onTestFinished(() => server.close());
  server.on('connection', (socket) => onMessage(socket, (order) => send(socket, { order })));
  await once(server, 'listening');
  const client = new WebSocket(`ws://127.0.0.1:${server.address().port}`);
  await once(client, 'open');
  send(client, ORDER);
  expect(await new Promise((resolve) => onMessage(client, resolve))).toEqual({ order: ORDER });
  client.send('{"cut');
  expect((await once(client, 'close'))[0]).toBe(1007);
});

describeIf(hasPostgres, 'PostgreSQL is not installed', 'pg', () => {
  let client = null;
  beforeAll(async () => {
    const { connection, stop } = await startPostgres();
    client = new pg.Client(connection);
    await client.connect();
    return () => client.end().finally(stop);
  });

  test('ids are stored whole, and come back whole', async () => {
    await client.query('CREATE TABLE orders (body jsonb, events jsonb[])');
    const events = [ORDER, [ORDER.id], 'NULL', null];
    expect(await modules.pg.save(client, [ORDER], events)).toEqual({ body: [ORDER], events });
    expect((await client.query("SELECT body->0->>'id' AS id FROM orders")).rows).toEqual([{ id: `${ORDER.id}` }]);
  });

  test.each(['json', 'jsonb'])('%s, and its arrays of any shape', async (type) => {
    const value = `$1::${type}`;
    const sql = `SELECT ${value} AS one, NULL::${type} AS absent, '{}'::${type}[] AS empty, ARRAY[[${value}, NULL]] AS nested`;
    const { rows } = await client.query(sql, [modules.json.stringify(ORDER)]);
    expect(rows).toEqual([{ one: ORDER, absent: null, empty: [], nested: [[ORDER, null]] }]);
  });
});
