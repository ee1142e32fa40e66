// Each kernel binary records the sources that it was compiled from, and their hash. That shows a stale binary without
// running the compiler, which takes many seconds.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';

export const FLAGS = '-O3 --noAssert --runtime stub --enable simd --importMemory --noExportMemory'.split(' ');

export const moduleNames = (root) =>
  readdirSync(resolve(root, 'assembly')).filter((name) => existsSync(resolve(root, 'assembly', name, 'index.ts')));

export const binaryOf = (name) => `src/kernel/binaries/${name}.ts`;

/** A module that needs more options than `FLAGS` has them in this file. */
export const configOf = (name) => `assembly/${name}/asconfig.json`;

/** Git may check a file out with either line ending. */
function read(root, file) {
  const path = resolve(root, file);
  return existsSync(path) ? readFileSync(path, 'utf8').replaceAll('\r\n', '\n') : null;
}

/** The comment lines of a binary that list `sources`, which are relative to `root`, and give their hash. */
export function stampOf(root, name, sources) {
  const inputs = [FLAGS, ...[configOf(name), ...sources].map((file) => read(root, file))];
  const hash = createHash('sha256').update(JSON.stringify(inputs)).digest('hex');
  return `// Sources: ${sources.join(' ')}\n// SHA-256: ${hash}\n`;
}

/** The modules whose sources have changed since their binary was built. A new import changes a listed source too. */
export const staleModules = (root) =>
  moduleNames(root).filter((name) => {
    const binary = read(root, binaryOf(name)) ?? '';
    const sources = /^\/\/ Sources: (.*)/m.exec(binary)?.[1].split(' ');
    return !sources || !binary.includes(stampOf(root, name, sources));
  });
