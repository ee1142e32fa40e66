// Runs and times whole processes.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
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

/** Runs `action` with a temporary folder. */
export async function inFolder(action) {
  const folder = mkdtempSync(join(tmpdir(), 'pyjson-'));
  try {
    return await action(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
