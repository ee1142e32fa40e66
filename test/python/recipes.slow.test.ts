// Runs the programs of docs/reference/pyjson_coder.md, which need a real CPython.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { describeWithPython } from '../support/interpreters.js';
import { programsOf } from './programs.js';

const { cwd, expectPrinted } = programsOf('reference/pyjson_coder');

describeWithPython('python3', [], () => {
  test.each(['first.py', 'classes.py', 'parent.mts'])('%s', (name) => expectPrinted(name));
});

describeWithPython('python3.14', ['kombu'], (python) => {
  const KOMBU = 'import datetime, decimal, uuid, kombu.serialization as kombu';
  const recipe = () => import(pathToFileURL(join(cwd, 'kombu.mjs')));

  test('what kombu writes is read', async () => {
    const source = `${KOMBU}
def run(_):
    at = datetime.datetime(2024, 5, 6, 7, 8, 9, 123456)
    value = [at, at.date(), at.time(), decimal.Decimal('9.90'), uuid.UUID(int=1), b'hi', b'\\xff', 2**64, {'__type__': 1}]
    return kombu.dumps(value, 'json')[2]`;
    expect((await recipe()).readMessage(python(source, [null])[0])).toEqual([
      ...['2024-05-06T07:08:09.123456', '2024-05-06', '07:08:09.123456', { text: '9.90' }],
      ...['00000000-0000-0000-0000-000000000001', Buffer.from('hi'), Buffer.of(255), 2n ** 64n, { __type__: 1 }],
    ]);
  });

  test('kombu reads what is written', async () => {
    const { tagged, writeMessage } = await recipe();
    const body = writeMessage([new Date(0), Buffer.of(255), tagged('decimal', '9.90'), 2n ** 64n]);
    expect(python(`${KOMBU}\nrun = lambda body: repr(kombu.loads(body, 'application/json', 'utf-8'))`, [body])).toEqual(
      [
        "[datetime.datetime(1970, 1, 1, 0, 0, tzinfo=datetime.timezone.utc), b'\\xff', Decimal('9.90'), 18446744073709551616]",
      ],
    );
  });
});
