// Runs the programs of docs/python.md, which need a real CPython.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { ENV, run, typeCheck } from '../support/command.js';
import { ROOT, scratchFolders } from '../support/data.js';
import { describeWithPython, PYTHON_ENV } from '../support/interpreters.js';

const page = readFileSync(join(ROOT, 'docs/python.md'), 'utf8');
const FILES = Object.fromEntries(
  [...page.matchAll(/^```\w+ file=(\S+)\n(.*?)^```$/gms)].map((match) => match.slice(1)),
);
const cwd = scratchFolders()();
const options = { cwd, env: { ...ENV, ...PYTHON_ENV } };

beforeAll(() => {
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/pyjson'), 'junction');
  symlinkSync(join(ROOT, 'node_modules/@types'), join(cwd, 'node_modules/@types'), 'junction');
  for (const [name, content] of Object.entries(FILES)) writeFileSync(join(cwd, name), content);
  writeFileSync(join(cwd, 'all.mts'), "import './parent.mjs'; import './client.mjs'; import './kombu.mjs';");
  expect(typeCheck(cwd, 'all.mts', { types: ['node'], skipLibCheck: true, noEmit: false })).toBe('');
});

function expectPrinted(name, ...words) {
  const program = name.endsWith('.py') ? 'python3' : process.execPath;
  const { stdout, stderr } = run(program, [name.replace('.mts', '.mjs'), ...words], options);
  expect(stderr).toBe('');
  expect(stdout.split('\n')).toEqual([...FILES[name].match(/(?<= → ).*/g), '']);
}

describeWithPython('python3', [], () => {
  test.each(['first.py', 'classes.py', 'naive.py', 'parent.mts'])('%s', (name) => expectPrinted(name));

  test('an HTTP call', async () => {
    const server = spawn('python3', ['server.py'], { ...options, stdio: ['ignore', 'pipe', 'ignore'] });
    onTestFinished(() => server.kill());
    const [url] = await once(createInterface(server.stdout), 'line');
    expectPrinted('client.mts', url);

    const response = await fetch(url, { method: 'POST', body: '{"__Future__": 1}' });
    expect(response.status).toBe(400);
    expect(await response.json()).toEqual({ __Error__: { message: expect.stringContaining('Unknown tag') } });
  });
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
