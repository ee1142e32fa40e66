// Tests that need a program from outside the project.
import { spawnSync } from 'node:child_process';
import { describeIf } from './data.js';

/** The first version number that `program --version` prints, or undefined if the program does not run. */
export function versionOf(program) {
  const { status, stdout, stderr } = spawnSync(program, ['--version'], { encoding: 'utf8', input: '' });
  return status === 0 ? (/\d+(\.\d+)+/.exec(stdout + stderr)?.[0] ?? 'unknown') : undefined;
}

/** Why `program` cannot be used, or undefined if it can. `'1.8'` takes 1.8 and any 1.8.x, and `'*'` every version. */
export function whyUnusable(program, version) {
  const found = versionOf(program);
  if (found === undefined) return `${program} is not on the PATH`;
  if (version === '*' || `${found}.`.startsWith(`${version}.`)) return undefined;
  return `it needs ${program} ${version}, and the PATH has ${found}`;
}

/** Declares tests that need a version of a program, or skips them and says why. */
export function describeWithProgram(program, version, name, declare) {
  const reason = whyUnusable(program, version);
  return describeIf(reason === undefined, reason, name, declare);
}
