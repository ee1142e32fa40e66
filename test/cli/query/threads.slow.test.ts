import { createHash } from 'node:crypto';
import { closeSync, openSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BIN, run, workspaces } from '../../support/command.js';

const workspace = workspaces();
const COUNT = 140_000;
const record = (i) =>
  `{"id": ${2n ** 60n + BigInt(i)}, "n": ${i % 10}.0, "u": {"s": "${i % 999 ? 'é' : '=😀'}${i}"}, "pad": "${'x'.repeat(400 + (i % 90))}"}`;
const linesOf = (line) => Array.from({ length: COUNT }, (_, i) => `${line(i)}\n`).join('');
const lines = linesOf(record);

/**
 * Holds the main thread back until a worker has started, and says on standard error how many answers were of use.
 * `MEANWHILE` is a script that runs just before the worker starts.
 */
const SPY = `const fs = require('node:fs');
  const threads = require('node:worker_threads');
  if (threads.isMainThread) {
    let count = 0;
    let started;
    threads.Worker = class extends threads.Worker {
      constructor(...values) {
        eval(process.env.MEANWHILE);
        super(...values);
        started = new Promise((resolve) => this.once('message', resolve));
        this.on('message', (outcome) => { if (outcome) count++; });
      }
    };
    const immediate = setImmediate;
    globalThis.setImmediate = (...values) => started ? started.then(() => immediate(...values)) : immediate(...values);
    process.on('exit', () => fs.writeSync(2, 'ranges: ' + count));
  }`;

const { cwd } = workspace({
  'spy.cjs': SPY,
  lines,
  'utf-16': Buffer.from(`\ufeff${lines.slice(0, lines.indexOf('\n', 2e7))}`.replaceAll('\n', '\r\n'), 'utf16le'),
  dirty: linesOf((i) => (i > 90_000 && i % 7 === 0 ? record(i).slice(0, i % 60) : record(i))),
  late: `${lines}{"id": 1, "late": 2}\n`,
  mixed: linesOf((i) => (i > 50_000 && i < 70_000 ? record(i).replaceAll(', ', ',\n ') : record(i))),
  'one document': `[\n${linesOf((i) => `${record(i)},`)}0]`,
});

/** From standard input, it starts no thread. */
function outcome(words, file, isNamed) {
  const fd = openSync(join(cwd, file), 'r');
  const options = { cwd, stdio: [fd, 'pipe', 'pipe'], encoding: 'buffer' };
  const { status, stdout, stderr } = run(
    process.execPath,
    ['-r', './spy.cjs', BIN, ...words, isNamed ? file : '-'],
    options,
  );
  closeSync(fd);
  const [messages, ranges] = `${stderr}`.replaceAll('<stdin>', file).split('ranges: ');
  return [
    { status, messages, length: stdout.length, hash: createHash('sha1').update(stdout).digest('hex') },
    Number(ranges),
  ];
}

test.each([
  ['lines', 0, 'query .'],
  ['lines', 0, 'query . --where @.n==3 --fields u.s,id --to array'],
  ['lines', 0, 'query . --fields id,u,pad --to csv'],
  ['lines', 0, 'query $..s --with-paths --limit 100000'],
  ['lines', 0, '--json-lines --select $.u --sort-keys'],
  ['utf-16', 0, 'query .u.s -r'],
  ['dirty', 1, 'query .id'],
  ['dirty', 0, 'query .id --skip-invalid'],
  ['late', 1, 'query . --to tsv'],
  ['mixed', 0, 'query .id --skip-invalid'],
  ['lines', 0, 'jq -c del(.pad)|.id+=1'],
  ['lines', 1, 'jq -e --argjson n 3.0 select(.n>=$n)|{id,$n},false'],
  ['lines', 0, 'jq {id,u,pad} --to csv'],
  ['late', 5, 'jq .id,.late.a'],
  ['dirty', 0, 'jq -r .u.s --skip-invalid'],
])('threads change nothing: %s, status %i, %s', (file, status, line) => {
  const [[shared, ranges], [alone, none]] = [true, false].map((isNamed) => outcome(line.split(' '), file, isNamed));
  expect(shared).toEqual(alone);
  expect(shared.status, shared.messages).toBe(status);
  expect(shared.length).toBeGreaterThan(100_000);
  expect(none).toBe(0);
  if (availableParallelism() > 1) expect(ranges).toBeGreaterThan(1);
});

test('one large document, with an element on each line, is not taken for lines', () => {
  expect(run(process.execPath, [BIN, 'query', '.[].u', '--count', 'one document'], { cwd }).stdout).toBe(`${COUNT}\n`);
});

test.skipIf(availableParallelism() === 1).each([
  ['is replaced', '', 'fs.writeFileSync("new", "{\\"id\\": 0}\\n".repeat(9e6)); fs.renameSync("new", "log")', ''],
  ['has its last line finished', '{"id": 12', 'fs.appendFileSync("log", "3}\\n")', '123\n'],
])('a file that %s during the run gives what one thread reads', (_, end, MEANWHILE, last) => {
  writeFileSync(join(cwd, 'log'), lines + end);
  const { status, stdout, stderr } = run(process.execPath, ['-r', './spy.cjs', BIN, 'query', '.id', 'log'], {
    cwd,
    env: { MEANWHILE },
  });
  expect(status, stderr).toBe(0);
  expect(stdout === linesOf((i) => 2n ** 60n + BigInt(i)) + last).toBe(true);
  expect(Number(stderr.split('ranges: ')[1])).toBeGreaterThan(1);
});

test.skipIf(process.platform !== 'linux')('a limit on the address space leaves the work to one thread', () => {
  const line = `ulimit -v 1500000; exec '${process.execPath}' '${BIN}' query .id --count lines`;
  expect(run('bash', ['-c', line], { cwd })).toMatchObject({ status: 0, stdout: `${COUNT}\n` });
});
