// Runs and times whole processes.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { race } from './measure.js';

export const here = (name) => fileURLToPath(new URL(name, import.meta.url));
export const COMMAND = here('../dist/cli/main.cjs');

/** Unbuffered output slows json.tool several times over, and extra certificates slow every start of Node. */
const env = { ...process.env, PYTHONUNBUFFERED: undefined, NODE_EXTRA_CA_CERTS: undefined, FORCE_COLOR: undefined };

export function execute([program, ...words], stdout = 'pipe', variables = {}) {
  const result = spawnSync(program, words, {
    env: { ...env, ...variables },
    stdio: ['ignore', stdout, 'inherit'],
    maxBuffer: 2 ** 28,
    encoding: 'utf8',
  });
  assert.equal(result.status, 0, `${program} ${words.join(' ')}`);
  return result.stdout;
}

export const versionOf = (program) => spawnSync(program, ['--version'], { encoding: 'utf8' }).stdout?.trim();

/** The times of whole commands, whose output goes to the null device. */
export function raceCommands(commands, rounds) {
  const rivals = Object.entries(commands).map(([name, command]) => [name, () => execute(command, 'ignore')]);
  return race(Object.fromEntries(rivals), { rounds, turnMs: 0 });
}

let folder;

/** The path of a file in a temporary folder, which goes when the process ends. */
export function scratch(name) {
  if (!folder) {
    folder = mkdtempSync(join(tmpdir(), 'pyjson-bench-'));
    process.on('exit', () => rmSync(folder, { recursive: true }));
  }
  return join(folder, name);
}

/** The command that starts a Node whose peak memory `lastPeak` then gives. */
export function watchedNode() {
  const report = `require('fs').writeFileSync(${JSON.stringify(scratch('peak'))}, '' + process.resourceUsage().maxRSS)`;
  writeFileSync(scratch('probe.cjs'), `process.on('exit', () => ${report});`);
  return [process.execPath, '--require', scratch('probe.cjs')];
}

/** The peak resident size, in MB. */
export const lastPeak = () => (Number(readFileSync(scratch('peak'))) * 1024) / 1e6;
