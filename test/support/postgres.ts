// A real PostgreSQL, on a socket in a folder of its own.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';

/** Debian keeps the server's programs off the PATH. */
const DEBIAN = '/usr/lib/postgresql';
const NOBODY = 65_534;

const debianFolders = existsSync(DEBIAN) ? readdirSync(DEBIAN).map((version) => join(DEBIAN, version, 'bin')) : [];
const bin = [...debianFolders, ...process.env.PATH.split(delimiter)].find((folder) =>
  existsSync(join(folder, 'initdb')),
);

export const hasPostgres = bin !== undefined;

/** Returns the options with which to connect, and the function that stops the server. */
export async function startPostgres() {
  const cwd = mkdtempSync(join(tmpdir(), 'pyjson-pg-'));
  // It refuses to run as root.
  const user = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined;
  if (user) chownSync(cwd, user.uid, user.gid);
  const options = { cwd, env: { LC_ALL: 'C' }, ...user };
  execFileSync(
    join(bin, 'initdb'),
    ['-D', 'data', '-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--no-sync'],
    options,
  );

  const server = spawn(join(bin, 'postgres'), ['-D', 'data', '-k', cwd, '-h', '', '-F'], options);
  const exited = once(server, 'exit');
  await new Promise((resolve, reject) => {
    let log = '';
    server.stderr.on('data', (chunk) => {
      log += chunk;
      if (log.includes('ready to accept connections')) resolve();
    });
    exited.then(() => reject(new Error(log)), reject);
  });
  async function stop() {
    server.kill('SIGINT');
    await exited;
    rmSync(cwd, { recursive: true });
  }
  return { connection: { host: cwd, port: 5432, user: 'postgres', database: 'postgres' }, stop };
}
