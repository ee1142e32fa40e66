import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { BIN, ENV, FLAGS, pyjson, run, workspaces } from '../support/command.js';
import { DATA, dataFiles, describeIf, hasData } from '../support/data.js';
import { expectSameText } from '../support/same-text.js';

const workspace = workspaces();

// Before 3.9, json.tool lacks most of its flags.
const hasPython = run('python3', ['-m', 'json.tool', '--compact'], { input: '1' }).status === 0;
describeIf(
  hasData && hasPython,
  `needs python3 3.9 or later, and ${DATA}`,
  'the corpus equals python3 -m json.tool',
  () => {
    test.each(dataFiles('corpus'))('%s', (name, path) => {
      for (const flags of FLAGS) {
        const words = [...flags, ...(name.endsWith('.ndjson') ? ['--json-lines'] : [])];
        // Some releases of json.tool close a named file too early under --json-lines.
        const expected = run('python3', ['-m', 'json.tool', ...words], { input: readFileSync(path) });
        expect(expected.status, expected.stderr).toBe(0);
        // A diff of megabytes would take minutes.
        expect(pyjson([...words, path]).stdout === expected.stdout, `same output with ${words}`).toBe(true);
      }
    });
  },
);

describe('above 64 MB', () => {
  const rows = `[${`"${'x'.repeat(998)}",`.repeat(100_000)}0]`;
  const { cwd, call, read } = workspace({
    'good.json': `{"z":${rows},"b":1,"b":2}`,
    'repeat.json': `{"a":1,"rows":${rows},"a":2}`,
    'bad.json': `${rows.slice(0, -1)} x]`,
    'out.json': 'old',
  });

  test("the answer is Python's, from a file or a pipe", () => {
    expect(call('--compact', 'good.json').stdout === `{"z":${rows},"b":2}\n`).toBe(true);
    expect(pyjson(['--compact', '--sort-keys'], read('good.json')).stdout === `{"b":2,"z":${rows}}\n`).toBe(true);
  });

  test('small records may each repeat a key', () => {
    const many = (record) => `{"rows":[${`${record},`.repeat(2_000_000)}0]}`;
    const { stdout, stderr } = pyjson(
      ['--compact', '--max-bytes=1000000'],
      many('{"id":1,"name":"Ada Lovelace","id":2}'),
    );
    expect(stderr).toBe('');
    expectSameText(stdout, `${many('{"id":2,"name":"Ada Lovelace"}')}\n`);
  });

  test('or else a clear error, with a short excerpt and the outfile untouched', () => {
    expect(call('repeat.json', 'out.json')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^Repeated key "a"/),
    });
    expect(call('--sort-keys', '--max-bytes=1000000', 'good.json', 'out.json').stderr).toMatch(
      /^Sorting an object.*--max-bytes/s,
    );
    expect(call('bad.json', 'out.json').stderr.length).toBeLessThan(300);
    expect(read('out.json')).toBe('old');
    expect(readdirSync(cwd)).toHaveLength(4);
  });

  test.skipIf(process.platform === 'win32')('an interrupt leaves no temporary file', async () => {
    const child = spawn(process.execPath, [BIN, '-', 'out.json'], { cwd, env: ENV });
    child.stdin.on('error', () => {}).write(rows.slice(0, -1));
    await vi.waitFor(() => expect(readdirSync(cwd).length).toBe(5), { timeout: 60_000 });
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
    expect(read('out.json')).toBe('old');
    expect(readdirSync(cwd)).toHaveLength(4);
  });
});
