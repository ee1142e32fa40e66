import { closeSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { BIN, run, workspaces } from '../../support/command.js';

const REPORT_PEAK = `process.on('exit', () => require('node:worker_threads').isMainThread &&
  console.error(/VmHWM:\\s*(\\d+)/.exec(require('node:fs').readFileSync('/proc/self/status'))[1]));`;
const { cwd } = workspaces()({ 'peak.cjs': REPORT_PEAK });
const RECORDS = Array.from(
  { length: 10_000 },
  (_, i) => `{"n": ${i}, "u": {"s": "${'x'.repeat(170)}"}, "t": [${i}, {}]}`,
);

/** Writes the records `times` times, which is 2.1 MB each time. */
function write(name, times, [open, separator, close]) {
  const fd = openSync(join(cwd, name), 'w');
  const block = RECORDS.join(separator);
  for (let i = 0; i < times; i++) writeSync(fd, (i ? separator : open) + block);
  writeSync(fd, close);
  closeSync(fd);
}

function jq(heap, ...words) {
  const result = run(
    process.execPath,
    [`--max-old-space-size=${heap}`, '-r', './peak.cjs', BIN, 'jq', '-c', ...words],
    { cwd },
  );
  return { ...result, megabytes: Number(/\d+\n$/.exec(result.stderr)) / 1024 };
}

describe.skipIf(process.platform !== 'linux')('memory', () => {
  test('a 2 GB array is filtered, and a member after it is read, in under 256 MB', { timeout: 600_000 }, () => {
    write('huge', 950, ['{"rows": [', ',', '], "meta": {"v": 1.0}}']);
    const filtered = jq(512, '.rows[] | select(.n == 7) | .t', 'huge');
    expect(filtered.stdout).toBe('[7,{}]\n'.repeat(950));
    const meta = jq(512, '{v: .meta.v}', 'huge');
    expect(meta.stdout).toBe('{"v":1.0}\n');
    expect(Math.max(filtered.megabytes, meta.megabytes)).toBeLessThan(256);
    write('huge', 0, ['', '', '']);
  });

  test('reduce inputs works in flat memory, on an archive too', () => {
    write('lines', 150, ['', '\n', '\n']);
    run('gzip', ['-1k', 'lines'], { cwd });
    for (const file of ['lines', 'lines.gz']) {
      const { stdout, megabytes } = jq(64, '-n', 'reduce inputs as $r (0; . + ($r | length))', file);
      expect(stdout).toBe('4500000\n');
      expect(megabytes).toBeLessThan(256);
    }
  });

  test.each([
    [['-s', 'sort', 'lines']],
    [['-n', '[inputs] | reverse', 'lines']],
    [['reverse', 'array']],
    [['-n', '[range(1e9) | {a: .}]']],
    [['-n', '"x" * 4e8 | ascii_upcase | length']],
  ])('%j fails before the heap does, and shows the reduce form', (words) => {
    write('lines', 60, ['', '\n', '\n']);
    write('array', 25, ['[', ',', ']']);
    const { status, stderr } = jq(128, ...words);
    expect(stderr).toContain("pyjson jq -n 'reduce inputs as");
    expect(status).toBe(5);
  });
});
