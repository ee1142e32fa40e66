// Runs the services of docs/guide/python.md under uvicorn, with their clients, and checks what the page warns of.
import { createHmac } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { describeWithPython } from '../support/interpreters.js';
import { programsOf } from './programs.js';

const PYTHON = 'python3.13';
const SECRET = 'only for this test';
const { cwd, expectPrinted, start } = programsOf('guide/python', { WEBHOOK_SECRET: SECRET });

const serve = (name) => start(PYTHON, '-m', 'uvicorn', `${name}:app`, '--host', '127.0.0.1', '--port', '0');
const post = (url, body, headers = {}) =>
  fetch(url, { method: 'POST', body, headers: { 'content-type': 'application/json', ...headers } });

async function expectOnlySignedBytes(url) {
  const body = '{"id":1,  "rate":1.00}';
  const signature = createHmac('sha256', SECRET).update(body).digest('hex');
  for (const [text, headers, status] of [
    [body, { 'x-signature': signature }, 200],
    [JSON.stringify(JSON.parse(body)), { 'x-signature': signature }, 401],
    [body, { 'x-signature': 'é' }, 401],
    [body, {}, 401],
  ])
    expect((await post(`${url}/events`, text, headers)).status).toBe(status);
}

describeWithPython(PYTHON, ['fastapi', 'uvicorn', 'httpx', 'pandas'], (python) => {
  test('plain JSON', async () => expectPrinted('plain-client.mts', [await serve('plain')]));

  test('what plain JSON loses without the advice', async () => {
    const routes = `from plain import *
app.get("/nan")(lambda: [float("nan")])
app.get("/money")(lambda: {"total": Decimal("9.90")})`;
    writeFileSync(join(cwd, 'careless.py'), routes);
    const url = await serve('careless');
    const order = (total, at) => post(`${url}/orders`, `{"id": 1, "total": ${total}, "at": "${at}"}`);
    expect(await (await order('12345678901234567.90', '2026-01-31T12:00Z')).json()).toMatchObject({
      total: '12345678901234568',
    });
    expect((await order('1', '2026-01-31T12:00')).status).toBe(422);
    expect(await (await fetch(`${url}/money`)).text()).toBe('{"total":9.9}');
    expect((await fetch(`${url}/nan`)).status).toBe(500);

    const source = `
import pandas, pydantic_core
run = lambda _: [str(int(pandas.Series([2**53 + 1, None])[0])), pandas.Series([1 / 3]).to_json(), pydantic_core.to_json(1e-7).decode()]`;
    expect(python(source, [null])).toEqual([[String(2 ** 53), '{"0":0.3333333333}', '1e-7']]);
  });

  test('a webhook from Node', async () => {
    const url = await serve('hooks');
    expectPrinted('sender.mts', [url]);
    await expectOnlySignedBytes(url);
  });

  test('a webhook from Python', async () => {
    const url = await start(process.execPath, 'receiver.mjs');
    expectPrinted('hooks.py', [`${url}/events`], PYTHON);
    await expectOnlySignedBytes(url);
  });

  test('typed routes', async () => {
    const url = await serve('typed');
    expectPrinted('typed-client.mts', [url]);
    for (const [body, detail] of [
      ['{"prices": ', 'Expecting value'],
      [Uint8Array.of(255), "can't decode"],
      ['{"prices": {"__Future__": 1}}', 'Unknown tag __Future__'],
      ['{"prices": {"__Map__": [[1, "nope"]]}}', 'valid decimal'],
      ['{"Receipt": {"ids": [], "total": 1, "at": 0}}', 'instance of Cart'],
    ]) {
      const response = await post(`${url}/checkout`, body);
      expect([response.status, await response.json()]).toEqual([422, { detail: expect.stringContaining(detail) }]);
    }
  });
});
