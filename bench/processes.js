// Times whole processes: streaming 100 MB, the command, and its start.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ELEMENTS, writeLarge } from './inputs.js';
import { race } from './measure.js';

export const here = (name) => fileURLToPath(new URL(name, import.meta.url));
export const COMMAND = here('../dist/cli/main.cjs');

/** Unbuffered output slows json.tool several times over, and extra certificates slow every start of Node. */
const env = { ...process.env, PYTHONUNBUFFERED: undefined, NODE_EXTRA_CA_CERTS: undefined, FORCE_COLOR: undefined };

export function execute([program, ...words], stdout = 'pipe') {
  const result = spawnSync(program, words, {
    env,
    stdio: ['ignore', stdout, 'inherit'],
    maxBuffer: 2 ** 28,
    encoding: 'utf8',
  });
  assert.equal(result.status, 0, `${program} ${words.join(' ')}`);
  return result.stdout;
}

export const versionOf = (program) => spawnSync(program, ['--version'], { encoding: 'utf8' }).stdout?.trim();

/** Checks that all give the same answer for a sample, and then times them on the real file. */
function compare(commands, [sample, file], read) {
  const answers = Object.values(commands).map((command) => read(execute([...command, sample])));
  for (const answer of answers) assert.deepEqual(answer, answers[0]);
  const rivals = Object.entries(commands).map(([name, command]) => [name, () => execute([...command, file], 'ignore')]);
  return race(Object.fromEntries(rivals), { rounds: 3, turnMs: 0 });
}

export async function processTimes(node, folder) {
  const [empty, tiny, noKernel] = ['empty.cjs', 'tiny.json', 'no-kernel.cjs'].map((name) => join(folder, name));
  writeFileSync(empty, '');
  writeFileSync(tiny, '{"a": [1, 2.0]}');
  writeFileSync(noKernel, 'delete globalThis.WebAssembly;');
  const plain = [node, '--require', noKernel];
  const reader = here('read-items.js');

  const results = { items: {}, command: {}, check: {} };
  for (const [name, element] of Object.entries(ELEMENTS)) {
    const files = [2e6, 1e8].map((size) => writeLarge(join(folder, `${size}.json`), size, element));
    const readers = Object.fromEntries(
      ['pyjson', '@streamparser/json', 'stream-json'].map((library) => [library, [node, reader, library]]),
    );
    results.items[name] = await compare({ ...readers, 'without SIMD': [...plain, reader, 'pyjson'] }, files, String);
    const printers = {
      pyjson: [node, COMMAND],
      ...(versionOf('jq') && { jq: ['jq', '--indent', '4', '.'] }),
      ...(versionOf('python3') && { 'json.tool': ['python3', '-m', 'json.tool'] }),
    };
    results.command[name] = await compare(printers, files, JSON.parse);
    results.check[name] = await compare(
      { pyjson: [node, COMMAND, '--check'], 'without SIMD': [...plain, COMMAND, '--check'] },
      files,
      String,
    );
  }
  const starts = { node: () => execute([node, empty]), pyjson: () => execute([node, COMMAND, tiny]) };
  return { ...results, start: { tiny: await race(starts, { rounds: 61, turnMs: 0 }) } };
}
