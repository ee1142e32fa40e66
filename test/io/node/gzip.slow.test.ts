import { appendFileSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { BIN, run, script } from '../../support/command.js';
import { scratchFolders } from '../../support/data.js';

const cwd = scratchFolders()();
writeFileSync(
  join(cwd, 'peak.cjs'),
  `const { readFileSync } = require('node:fs');
  process.on('exit', () => console.error(/VmHWM:\\s*(\\d+)/.exec(readFileSync('/proc/self/status'))[1]));`,
);

/** Runs Node, expects it to stay under 256 MB, and returns what it prints. */
function inLittleMemory(words, options) {
  const flags = ['--max-old-space-size=512', '--require', './peak.cjs'];
  const { stdout, stderr } = run(process.execPath, [...flags, ...words], { cwd, ...options });
  expect(Number(stderr) / 1024, stderr).toBeLessThan(256);
  return stdout.trim();
}

/** An archive of `{"rows": [...], "last": 7}`, in which `block` is repeated to 2 GB. */
function archive(name, block) {
  const [path, member, count] = [join(cwd, name), gzipSync(block), Math.ceil(2e9 / block.length)];
  writeFileSync(path, gzipSync('{"rows": ['));
  for (let i = 0; i < count; i++) appendFileSync(path, member);
  appendFileSync(path, gzipSync('{}], "last": 7}'));
  return count;
}

describe.runIf(process.platform === 'linux')('in under 256 MB', () => {
  test('items and the command read 2 GB of gzip', () => {
    const row = (_, i) => `{"id": ${2n ** 60n + BigInt(i)}, "x": ${Math.sin(i)}, "text": "${'word '.repeat(i % 80)}"},`;
    const blocks = archive('rows.gz', Array.from({ length: 40_000 }, row).join(''));
    const source = "let n = 0; for await (const _ of json.items('rows.gz', '$.rows[*]')) n++; console.log(n);";
    expect(inLittleMemory(script(source))).toBe(`${blocks * 40_000 + 1}`);
    const stdio = [openSync(join(cwd, 'rows.gz')), 'pipe', 'pipe'];
    expect(inLittleMemory([BIN, '--select', '$.last'], { stdio })).toBe('7');
  });

  test('an archive that grows a thousandfold is read, or refused at maxBytes', () => {
    archive('spaces.gz', Buffer.alloc(2e8, ' '));
    expect(inLittleMemory([BIN, '--select', '$.last', 'spaces.gz'])).toBe('7');
    const source = `for (const read of [json.load, async (...all) => json.loadSync(...all)])
      await read('spaces.gz', { maxBytes: 2e7 }).catch((error) => console.log(error.code));`;
    expect(inLittleMemory(script(source))).toBe('max-bytes\nmax-bytes');
  });

  test('a keyed dump of 500 MB is filtered from one archive into another', () => {
    const source = `function* users() { for (let i = 0; i < 250_000; i++) yield ['u' + i, { i, text: 'é'.repeat(330) }]; }
      json.dumpSync(json.asObject(users()), 'all.gz');
      async function* odd() {
        for await (const { path, value } of json.items('all.gz', ['$.*'])) if (value.i % 2) yield [path[0], value];
      }
      await json.dump(json.asObject(odd()), 'odd.gz');
      for await (const i of json.items('odd.gz', '$.u249999.i')) console.log(i);`;
    expect(inLittleMemory(script(source))).toBe('249999');
  });
});
