import { once } from 'node:events';
import { createWriteStream, readFileSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:http2';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import streamx from 'streamx';
import { describe, expect, onTestFinished, test } from 'vitest';
import { dump, dumpLines, dumps, load } from '../../src/index.js';
import { scratchFolders } from '../support/data.js';
import { rejected } from '../support/engines.js';
import { expectSameText } from '../support/same-text.js';
import { serve } from '../support/server.js';

const folder = scratchFolders();
const VALUE = Array(300_000).fill('row');

/** Writes rows without end. The call must fail, and release them. */
async function failureOf(write, target, pause = 5) {
  let isReleased = false;
  async function* rows() {
    try {
      for (;;) yield pause ? await sleep(pause, 'row') : 'row'.repeat(1000);
    } finally {
      isReleased = true;
    }
  }
  const error = await rejected(write(rows(), target));
  expect(isReleased).toBe(true);
  return error;
}

/** One HTTP/2 exchange on loopback: the client's stream, and the server's response. */
async function exchange(method = 'GET') {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const session = connect(`http://127.0.0.1:${server.address().port}`);
  onTestFinished(() => {
    session.destroy();
    server.close();
  });
  const request = session.request({ ':method': method }).on('error', () => {});
  if (method === 'POST') request.write('a body that is never read');
  const [, response] = await once(server, 'request');
  return { session, request, response };
}

describe.each([dump, dumpLines])('a target that is gone ends the call (%#)', { timeout: 20_000 }, (write) => {
  test.each([
    ['GET', 0],
    ['GET', 5],
    ['POST', 0],
    ['POST', 5],
  ])('an HTTP/2 client leaves a %s, with rows %i ms apart', async (method, pause) => {
    for (const leave of [({ request }) => request.close(8), ({ session }) => session.destroy()]) {
      const parties = await exchange(method);
      parties.request.once('data', () => leave(parties));
      expect(await failureOf(write, parties.response, pause)).toBeInstanceOf(Error);
    }
  });

  test('an HTTP/2 client has left before', async () => {
    const { session, response } = await exchange();
    session.destroy();
    await once(response, 'close');
    expect((await failureOf(write, response)).message).toMatch(/closed/);
  });

  test('an HTTP/1 client leaves', async () => {
    const failures = [];
    const url = await serve((_, response) => failures.push(failureOf(write, response)));
    await (await fetch(url)).body.cancel();
    expect((await failures[0]).message).toMatch(/closed/);
  });

  test('a file stream that stays open has failed to open', async () => {
    const stream = createWriteStream(join(folder(), 'missing/data.json'), { autoClose: false });
    expect((await failureOf(write, stream, 30)).code).toBe('ENOENT');
    expect((await failureOf(write, stream)).code).toBe('ENOENT');
  });

  test.each(['Writable', 'Duplex'])('a streamx %s fails, or is destroyed', async (kind) => {
    const error = new Error('no room');
    const stream = new streamx[kind]({ write: (_, done) => done(error) });
    expect(await failureOf(write, stream)).toBe(error);
    expect((await failureOf(write, stream)).message).toMatch(/closed/);
  });
});

describe('everything arrives', { timeout: 20_000 }, () => {
  test('in an HTTP/2 response', async () => {
    const { request, response } = await exchange();
    const [body] = await Promise.all([text(request), dump(VALUE, response).then(() => response.end())]);
    expectSameText(body, dumps(VALUE));
  });

  test.each([
    ['a streamx Duplex', (take) => new streamx.Duplex({ write: take })],
    ['a streamx Writable', (take) => new streamx.Writable({ write: take })],
    [
      'a stream whose write drops the callback',
      (take) =>
        new (class extends Writable {
          write(chunk) {
            return super.write(chunk);
          }
        })({ write: (chunk, _, done) => take(chunk, done) }),
    ],
  ])('in %s, which holds the writing back', async (_, create) => {
    const chunks = [];
    const stream = create((chunk, done) => setTimeout(() => chunks.push(Buffer.from(chunk)) && done(), 2));
    await dump(VALUE, stream);
    expect(chunks.length).toBeGreaterThan(5);
    await dumpLines([1], stream);
    await once(stream.end(), 'finish');
    expectSameText(Buffer.concat(chunks).toString(), `${dumps(VALUE)}1\n`);
  });
});

// These have the shapes of Bun's. test/runtimes has the real ones.
describe('a Blob that can be written', () => {
  const blob = (members) => Object.assign(new Blob([]), members);

  test('is written as its path, if it is a local file', async () => {
    const name = join(folder(), 'data.json');
    await dump(VALUE, blob({ name, writer() {}, write: (chunk) => writeFileSync(name, chunk) }));
    expectSameText(readFileSync(name, 'utf8'), dumps(VALUE));
  });

  test('gets one write or none, if it is stored elsewhere', async () => {
    const writes = [];
    const remote = blob({ name: 'key.json', writer() {}, presign() {}, write: (chunk) => writes.push(chunk) });
    await rejected(dump([VALUE, Symbol()], remote));
    await dump(VALUE, remote);
    expect(writes.map((chunk) => chunk === dumps(VALUE))).toEqual([true]);
  });
});

test('a Blob of unknown size is read up to maxBytes', async () => {
  const stdin = { size: Infinity, stream: () => new Blob(['[1, 2]']).stream() };
  expect(await load(stdin)).toEqual([1, 2]);
  expect((await rejected(load(stdin, { maxBytes: 3 }))).message).toMatch(/maxBytes/);
});
