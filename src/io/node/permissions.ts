// Gives a new file the owner, group and mode of the one that it is to replace, or finds that access would change.
import type { Stats } from 'node:fs';
import { type Steps, wait } from '../steps.js';
import type { FileSystem } from './file-system.js';
import type { TemporaryFile } from './temporary-file.js';

const LS = '/bin/ls';
const MAX_REMEMBERED = 1024;
/** Files that this process wrote without an ACL. The cache avoids starting `ls` for each write of the same file. */
const withoutAcl = new Set<string>();

/** Setting an ACL changes the `ctime`. */
const versionOf = ({ dev, ino, mode, ctimeMs }: Stats): string => `${dev} ${ino} ${mode} ${ctimeMs}`;

/** An ACL grants at most the group's bits of the mode. If everyone has those, losing the ACL changes nothing. */
const mayHaveAcl = ({ mode }: Stats): boolean => ((mode >> 3) & 7) !== (mode & 7);

/** Deno would stop to ask the user. */
function mayRunLs(): boolean {
  const { Deno } = globalThis as { Deno?: { permissions: { querySync(what: object): { state: string } } } };
  const needs = [{ name: 'run', command: LS }, { name: 'env' }];
  return !Deno || needs.every((need) => Deno.permissions.querySync(need).state === 'granted');
}

/** Node cannot read an ACL, but `ls -l` marks a file that has one with a plus. Without `ls`, none is found. */
function* anyHasAcl(fs: FileSystem, ...paths: string[]): Steps<boolean> {
  if (!mayRunLs()) return false;
  try {
    // Loaded only now, since it would slow the start of every program.
    const { execFile, execFileSync } = process.getBuiltinModule('node:child_process');
    const args = ['-ldnq', '--', ...paths];
    const options = { encoding: 'utf8', env: {}, stdio: 'pipe' } as const;
    const listing = fs.isSync
      ? execFileSync(LS, args, options)
      : yield* wait(new Promise<string>((resolve) => execFile(LS, args, options, (_, output) => resolve(output))));
    return /^\S{10}\+/m.test(listing);
  } catch {
    return false;
  }
}

/** Whether `file` now allows just what `old`, at `path`, does. */
export function* copyAccess(fs: FileSystem, path: string, old: Stats, file: TemporaryFile): Steps<boolean> {
  // The new file may have inherited an ACL from the folder, which the old one lacks.
  if (mayHaveAcl(old) && !withoutAcl.has(versionOf(old)) && (yield* anyHasAcl(fs, path, file.path))) return false;
  function* matches(...fields: ('uid' | 'gid' | 'mode')[]): Steps<boolean> {
    const stats = yield* fs.call('fstat', file.fd);
    return fields.every((field) => stats[field] === old[field]);
  }
  // Only root may change a file's owner, and some file systems ignore these calls, so the result is checked afterwards.
  // Node's `--permission` denies them on a descriptor, which is otherwise safer than a path.
  const byPath = 'permission' in process;
  yield* byPath ? fs.attempt('chown', file.path, old.uid, old.gid) : fs.attempt('fchown', file.fd, old.uid, old.gid);
  if (!(yield* matches('uid', 'gid'))) return false;
  const mode = old.mode & 0o7777;
  yield* byPath ? fs.attempt('chmod', file.path, mode) : fs.attempt('fchmod', file.fd, mode);
  return yield* matches('mode');
}

/** To be called once a file that passed `copyAccess` has taken the place of `old`. */
export function* rememberAccess(fs: FileSystem, path: string, old: Stats): Steps {
  const stats = mayHaveAcl(old) ? yield* fs.attempt('stat', path) : undefined;
  if (!stats) return;
  withoutAcl.delete(versionOf(old));
  if (withoutAcl.size === MAX_REMEMBERED) withoutAcl.clear();
  withoutAcl.add(versionOf(stats));
}
