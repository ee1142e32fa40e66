import { once } from 'node:events';
import { Agent, request as send } from 'node:http';
import http2 from 'node:http2';
import { connect } from 'node:net';
import { PassThrough, Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { dumps, items, load, loadLines, loadSync, loads } from '../../../src/index.js';
import { collect, rejected, thrown } from '../../support/engines.js';
import { serve } from '../../support/server.js';

/** A server that answers with what `read` makes of the request, or with its error. */
const serveWith = (read) =>
  serve(async (request, response) => {
    const answer = await read(request).catch((error) => error.code ?? error.name);
    response.end(dumps(answer));
  });

const asWeb = (request) =>
  new Request('http://127.0.0.1/', {
    method: 'POST',
    headers: request.headers,
    body: Readable.toWeb(request),
    duplex: 'half',
  });

describe.each([
  ['a request of Node', (request) => request],
  ['a web Request', asWeb],
])('after %s is left half read', (_, wrap) => {
  const first = async (values) => {
    for await (const value of values) return value;
  };

  test.each([
    ['maxBytes', (body) => load(body, { maxBytes: 1000 }), '"max-bytes"'],
    ['a syntax error', (body) => collect(items(body, '$[*]')), '"syntax"'],
    ['a break', (body) => first(items(body, '$[*]')), '1'],
  ])('for %s, the connection serves the next one', async (_, read, expected) => {
    const url = await serveWith((request) => read(wrap(request)));
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    onTestFinished(() => agent.destroy());
    const sockets = new Set();
    for (const headers of [{}, { 'transfer-encoding': 'chunked' }, {}]) {
      const request = send(url, { method: 'POST', agent, headers }).end(`[1, x${' '.repeat(3e6)}`);
      const [response] = await once(request, 'response');
      sockets.add(response.socket);
      expect(await text(response)).toBe(expected);
    }
    expect(sockets.size).toBe(1);
  });

  test('only so much more is read', async () => {
    let [body, socket] = [null, null];
    const url = await serveWith((request) => {
      [body, socket] = [request, request.socket];
      return load(wrap(request), { maxBytes: 1000 }).finally(() =>
        vi.waitFor(() => expect(socket.bytesRead).toBeGreaterThan(2 ** 24), 20_000),
      );
    });
    const client = connect(new URL(url).port, '127.0.0.1').on('error', () => {});
    onTestFinished(() => client.destroy());
    client.write(`POST / HTTP/1.1\r\nhost: a\r\ncontent-length: ${2 ** 40}\r\n\r\n`);
    const block = Buffer.alloc(1 << 20, ' ');
    const pump = () => client.write(block, (error) => error || pump());
    pump();
    expect(`${(await once(client, 'data'))[0]}`).toMatch(/"max-bytes"$/);
    await vi.waitFor(() => expect(body.destroyed).toBe(true), 20_000);
    expect(socket.bytesRead).toBeLessThan(32 * 2 ** 20);
  });
});

test('a body that declares too much to drain is answered with Connection: close', async () => {
  const url = await serveWith((request) => load(request, { maxBytes: 1000 }));
  const request = send(url, { method: 'POST' }).on('error', () => {});
  onTestFinished(() => request.destroy());
  const [response] = await once(request.end(Buffer.alloc(7e7, ' ')), 'response');
  expect(response.headers.connection).toBe('close');
  expect(await text(response)).toBe('"max-bytes"');
});

test('over HTTP/2 a refused body is drained, and an endless one is stopped', { timeout: 30_000 }, async () => {
  const server = http2.createServer(async (request, response) => {
    response.end(await load(request, { maxBytes: 1000 }).catch((error) => error.code));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const session = http2.connect(`http://127.0.0.1:${server.address().port}`);
  onTestFinished(() => session.destroy() || server.close());
  const block = Buffer.alloc(1 << 20, ' ');
  function* endless() {
    for (;;) yield block;
  }
  const answers = [];
  for (const body of [[block, block], endless(), ['"fine"']]) {
    const stream = Readable.from(body).pipe(session.request({ ':method': 'POST' }));
    await once(
      stream.on('data', (chunk) => answers.push(`${chunk}`)),
      'close',
    );
  }
  expect(answers).toEqual(['max-bytes', 'max-bytes', 'fine']);
});

test('a request that stalls can be answered after an abort, and is given up in time', async () => {
  const deadline = new AbortController();
  const signal = AbortSignal.timeout(200);
  const timeout = vi.spyOn(AbortSignal, 'timeout').mockReturnValue(deadline.signal);
  onTestFinished(() => timeout.mockRestore());
  const url = await serveWith((request) => load(request, { signal }).catch((error) => error.name));
  const client = connect(new URL(url).port, '127.0.0.1');
  client.write('POST / HTTP/1.1\r\nhost: a\r\ncontent-length: 9\r\n\r\n[1,');
  expect(`${(await once(client, 'data'))[0]}`).toMatch(/"TimeoutError"$/);
  expect(timeout).toHaveBeenCalledWith(5000);
  deadline.abort();
  await once(client, 'close');
});

test('a body that was already read says so', async () => {
  const url = await serveWith((request) =>
    text(request)
      .then(() => load(request))
      .catch((error) => error.message),
  );
  expect(await load(fetch(url, { method: 'POST', body: '1' }))).toMatch(/already been read.*express\.json/);
  expect(await load(fetch(url, { method: 'POST' }))).toMatch(/^Expecting value/);

  const [used, request, stream] = [
    new Response('1'),
    new Request(url, { method: 'PUT', body: '1' }),
    new Blob(['1']).stream(),
  ];
  await Promise.all([used.text(), request.text(), load(stream)]);
  for (const source of [used, used.body, request, stream])
    expect((await rejected(collect(loadLines(source)))).message).toMatch(/already been read/);
});

test('a stream whose start was taken is read from there', async () => {
  const stream = new PassThrough().end('header[1]');
  stream.read(6);
  expect(await load(stream)).toEqual([1]);
});

test('a body without a stream is read whole', async () => {
  expect(await load({ arrayBuffer: () => new Blob(['[1]']).arrayBuffer() })).toEqual([1]);
});

describe('a promise of a source', () => {
  test('is read by each reader', async () => {
    const url = await serve((_, response) => response.end('[9007199254740993]'));
    expect(await load(fetch(url))).toEqual([9007199254740993n]);
    expect(await collect(items(fetch(url), '$[0]'))).toEqual([9007199254740993n]);
    expect(await collect(loadLines(fetch(url)))).toEqual([[9007199254740993n]]);
    expect(await rejected(load(Promise.reject('offline')))).toBe('offline');
    expect(() => loadSync(Promise.resolve(['1']))).toThrow(/use load$/);
  });

  test('may be rejected before the loop starts, which then throws', async () => {
    const unhandled = vi.fn();
    process.once('unhandledRejection', unhandled);
    onTestFinished(() => void process.off('unhandledRejection', unhandled));
    const rows = items(Promise.reject('offline'), '$[*]');
    await nextTurn();
    expect(await rejected(collect(rows))).toBe('offline');
    expect(unhandled).not.toHaveBeenCalled();
  });

  test('is not waited for after an abort, and what it gives later is released', async () => {
    const cancel = vi.fn();
    let arrive = null;
    const late = new Promise((resolve) => {
      arrive = resolve;
    });
    expect(await rejected(load(late, { signal: AbortSignal.abort('enough') }))).toBe('enough');
    expect(cancel).not.toHaveBeenCalled();
    arrive(new Response(new ReadableStream({ cancel })));
    await vi.waitFor(() => expect(cancel).toHaveBeenCalled(), 20_000);
  });

  test('is read as a stream if it is one too', async () => {
    expect(await load(Object.assign(new Promise(() => {}), { read: () => '1' }))).toBe(1);
  });
});

test('an error is written with its message and fields, and without the document', () => {
  const errors = [
    thrown(() => loads('{"password": "secret", "a": [1,]}')),
    thrown(() => loads('{"password": "secret"}', { schema: z.object({ password: z.number() }) })),
    thrown(() => dumps({ password: 'secret', a: Symbol() })),
  ];
  expect(loads(dumps(errors))).toEqual(JSON.parse(JSON.stringify(errors)));
  const [{ message, msg, hint }, { issues }] = errors;
  expect(loads(dumps(errors))).toEqual([
    {
      name: 'JSONDecodeError',
      message,
      msg,
      hint,
      code: 'syntax',
      path: errors[0].path,
      pos: 30,
      lineno: 1,
      colno: 31,
    },
    { name: 'JSONValidationError', message: errors[1].message, issues },
    { name: 'JSONEncodeError', message: errors[2].message, code: 'not-serializable', path: ['a'] },
  ]);
  expect(dumps(errors)).not.toContain('secret');
});
