import { execFileSync } from 'node:child_process';
import fs, { chmodSync, chownSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { dump, dumpLines, dumpSync } from '../../../src/index.js';
import { run, script } from '../../support/command.js';
import { describeIf, scratchFolders } from '../../support/data.js';
import { rejected } from '../../support/engines.js';
import { describeWithProgram } from '../../support/programs.js';

const folder = scratchFolders();
const read = (path) => readFileSync(path, 'utf8');
const OLD = 'the old content';

function oldFile({ mode = 0o644, owner, folderMode = 0o777 } = {}) {
  const path = join(folder(), 'data.json');
  writeFileSync(path, OLD);
  if (owner) chownSync(path, ...owner);
  chmodSync(path, mode);
  chmodSync(dirname(path), folderMode);
  chmodSync(dirname(dirname(path)), 0o755);
  return path;
}

function expectAlone(path, content) {
  expect(read(path)).toEqual(content);
  expect(readdirSync(dirname(path))).toEqual(['data.json']);
}

function accessOf(path) {
  const { uid, gid, mode } = statSync(path);
  return { uid, gid, mode };
}

/** Fails once, then writes more than was there, then less. Prints what the file holds after each. */
const WRITES = `const { readFileSync } = await import('node:fs'), path = process.argv[1];
  const long = Array(300000).fill('row');
  await json.dump([long, Symbol()], path).catch(() => console.log(readFileSync(path, 'utf8')));
  await json.dump(long, path);
  console.log(readFileSync(path, 'utf8') === json.dumps(long));
  json.dumpSync([1], path);
  console.log(readFileSync(path, 'utf8'));`;
const WRITTEN = { stdout: `${OLD}\ntrue\n[1]\n`, stderr: '' };

const AS_USER = 'process.setgroups([4321]); process.setgid(2000); process.setuid(2000);';
const asUser = (source, path, env) => run(process.execPath, [...script(AS_USER + source), path], { env });

describeIf(process.getuid?.() === 0, 'acting as other users needs root', 'as user 2000, of group 4321', () => {
  test.each([
    ["another member's file", { owner: [1234, 4321], mode: 0o660 }],
    ['an own file of a foreign group', { owner: [2000, 999], mode: 0o640 }],
    ["another's file in a sticky folder", { owner: [1234, 1234], mode: 0o666, folderMode: 0o1777 }],
    ['a file in a folder that is not writable', { owner: [2000, 2000], folderMode: 0o755 }],
  ])('%s is written in place', (_, setting) => {
    const [path, spare] = [oldFile(setting), folder()];
    chmodSync(spare, 0o777);
    const before = accessOf(path);
    expect(asUser(WRITES, path, { TMPDIR: spare })).toMatchObject(WRITTEN);
    expect(accessOf(path)).toEqual(before);
    expect(readdirSync(spare)).toEqual([]);
    expectAlone(path, '[1]');
  });

  test('with no temporary folder either, the text waits in memory', () => {
    const path = oldFile({ mode: 0o666, folderMode: 0o755 });
    expect(asUser(WRITES, path, { TMPDIR: dirname(path) })).toMatchObject(WRITTEN);
  });

  test('an own file is replaced, and keeps its group', () => {
    const path = oldFile({ owner: [2000, 4321], mode: 0o660 });
    const [before, { ino }] = [accessOf(path), statSync(path)];
    asUser('await json.dump(1, process.argv[1])', path);
    expect(read(path)).toBe('1');
    expect(accessOf(path)).toEqual(before);
    expect(statSync(path).ino).not.toBe(ino);
  });

  test('what is not writable is still refused, under its own name', () => {
    const source = 'await json.dump(1, process.argv[1]).catch((error) => console.log(error.message))';
    const missing = join(dirname(oldFile({ folderMode: 0o755 })), 'new.json');
    for (const path of [oldFile({ owner: [2000, 2000], mode: 0o444 }), missing]) {
      expect(asUser(source, path).stdout).toBe(`EACCES: permission denied, open '${path}'\n`);
    }
  });
});

describeWithProgram('setfacl', '*', 'an ACL', () => {
  const aclOf = (path) => execFileSync('getfacl', ['-np', path], { encoding: 'utf8' });

  test.each([dump, dumpSync])('is kept, even if it is set between two writes (%#)', async (write) => {
    const path = oldFile({ mode: 0o660 });
    await write(1, path);
    execFileSync('setfacl', ['-m', 'u:1234:rw,g::-', path]);
    const before = aclOf(path);
    await write(2, path);
    expect(aclOf(path)).toBe(before);
    expectAlone(path, '2');
  });

  test('is not inherited by a file that had none', async () => {
    const path = oldFile({ mode: 0o640 });
    execFileSync('setfacl', ['-dm', 'u:1234:rw', dirname(path)]);
    await dump(1, path);
    expect(aclOf(path)).not.toContain('user:1234');
  });
});

// A container may lack the right to mount. The refused rename below covers the same code.
const canMount = run('unshare', ['-m', 'true']).status === 0;
if (!canMount) console.warn('Skipped "with mounts": unshare -m is missing or not allowed');
describe.skipIf(!canMount)('with mounts', () => {
  const mounted = (setup, source, ...paths) =>
    run('unshare', [
      '-m',
      'sh',
      '-c',
      `${setup} && shift 2 && exec "$@"`,
      'sh',
      ...paths,
      process.execPath,
      ...script(source),
      paths[1],
    ]);

  test('a single-file bind mount is written in place', () => {
    const [outside, inside] = [oldFile(), oldFile()];
    expect(mounted('mount --bind "$1" "$2"', WRITES, outside, inside)).toMatchObject(WRITTEN);
    expectAlone(outside, '[1]');
    expectAlone(inside, OLD);
  });

  test('a disk that is too small leaves it whole', () => {
    const setup = 'mount -t tmpfs -o size=64k none "$1" && cp "$2" "$1/small" && mount --bind "$1/small" "$2"';
    const source = `const { code } = await json.dump('x'.repeat(1e6), process.argv[1]).catch((error) => error);
      console.log(code, (await import('node:fs')).readFileSync(process.argv[1], 'utf8'));`;
    expect(mounted(setup, source, folder(), oldFile()).stdout).toBe(`ENOSPC ${OLD}\n`);
  });
});

describe('through the file-system seam', () => {
  afterEach(() => vi.restoreAllMocks());

  function onWindows() {
    const actual = Object.getOwnPropertyDescriptor(process, 'platform');
    Object.defineProperty(process, 'platform', { value: 'win32' });
    onTestFinished(() => Object.defineProperty(process, 'platform', actual));
  }

  function failRenames(code, times) {
    const { renameSync } = fs;
    let count = 0;
    const rename = (from, to) => {
      if (count++ < times) throw Object.assign(new Error(code), { code });
      renameSync(from, to);
    };
    vi.spyOn(fs, 'renameSync').mockImplementation(rename);
    vi.spyOn(fs, 'rename').mockImplementation((from, to, done) => {
      Promise.resolve()
        .then(() => rename(from, to))
        .then(done, done);
    });
    return () => count;
  }

  test.each([
    ['EPERM', dump],
    ['EBUSY', dumpSync],
  ])('on Windows a rename is tried again after %s', async (code, write) => {
    onWindows();
    const [path, renames] = [oldFile(), failRenames(code, 2)];
    const { ino } = statSync(path);
    await write(1, path);
    expect(renames()).toBe(3);
    expect(statSync(path).ino).not.toBe(ino);
    expectAlone(path, '1');
  });

  test('on Windows the tries end, and nothing is cut through an append handle', async () => {
    onWindows();
    failRenames('EPERM', Infinity);
    const opens = vi.spyOn(fs, 'open');
    const cuts = [vi.spyOn(fs, 'ftruncate'), vi.spyOn(fs, 'ftruncateSync')];
    const [path, fresh] = [oldFile(), folder()];
    await dump(1, path);
    expectAlone(path, '1');
    expect(opens.mock.calls.map(([, flags]) => flags)).toEqual([fs.constants.O_WRONLY, fs.constants.O_WRONLY]);
    expect((await rejected(dump(1, join(fresh, 'new.json')))).code).toBe('EPERM');
    expect(readdirSync(fresh)).toEqual([]);

    for (const cut of cuts) cut.mockClear();
    await rejected(dumpLines([...Array(50_000).fill('row'), Symbol()], path, { append: true }));
    expect(cuts.flatMap((cut) => cut.mock.calls)).toEqual([]);
  });

  test('writes in place, side by side, do not mix', async () => {
    failRenames('EBUSY', Infinity);
    const path = oldFile();
    const values = ['a', 'b', 'c'].map((letter, i) => letter.repeat(3e6 - i));
    await Promise.all(values.map((value) => dump(value, path)));
    expect(values.includes(JSON.parse(read(path)))).toBe(true);
  });

  test('a rename that fails for another reason is an error', async () => {
    failRenames('EIO', 1);
    const path = oldFile();
    expect((await rejected(dump(1, path))).code).toBe('EIO');
    expectAlone(path, OLD);
  });
});
