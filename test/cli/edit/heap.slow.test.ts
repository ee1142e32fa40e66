// An edit that outgrows the heap must end with a message, where V8 would abort.
import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { BIN, run, workspaces } from '../../support/command.js';

const workspace = workspaces();
const list = (item, count) => `{"z": 0, "rows": [${`${item},`.repeat(count)}${item}]}\n`;

describe.each([128, 512])('in a heap of %i MB', (heap) => {
  const records = () => list('{"id":1,"tags":["a"]}', heap * 12_000);
  const fewRecords = () => list('{"id":1}', heap * 2500);

  test.each([
    ['set', records, ['set', '.z', '1']],
    ['delete', records, ['delete', '.z']],
    ['patch', records, ['patch', '{"z": 1}']],
    ['jq', records, ['jq', '--in-place', '.z = 1']],
    ['jq on numbers', () => list('1', heap * 60_000), ['jq', '--in-place', '.rows[0] = 2']],
    ['set in a long string', () => list(`"€${'x'.repeat(heap * 300_000)}"`, 1), ['set', '.z', '1']],
    ['set with a large result', fewRecords, ['set', '.rows[].z', `"${'x'.repeat(1000)}"`]],
    ['jq with a large result', fewRecords, ['jq', '--in-place', '.rows[].z = [[.z], {}, [[]]]']],
  ])('%s fails first, and leaves the file', (_, make, words) => {
    const text = make();
    const { cwd, read } = workspace({ 'a.json': text });
    const { status, stderr } = run(process.execPath, [`--max-old-space-size=${heap}`, BIN, ...words, 'a.json'], {
      cwd,
    });
    expect(stderr).toContain(`pyjson: a.json: the edit does not fit in Node's heap of ${heap} MB\nhint: `);
    expect(status).toBe(words[0] === 'jq' ? 5 : 1);
    expect(read('a.json') === text).toBe(true);
    expect(readdirSync(cwd)).toEqual(['a.json']);
  });
});
