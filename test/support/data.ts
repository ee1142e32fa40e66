import { existsSync, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, describe, test } from 'vitest';
import { thinned } from './counts.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const DATA = process.env.PYJSON_DATA ?? join(ROOT, '../shared/data');
export const hasData = existsSync(DATA);

/** Tests that need something from outside the project. Without it they are skipped, unless `PYJSON_NO_SKIP` is set. */
export function describeIf(available, missing, name, declare) {
  if (available) return describe(name, declare);
  return test(name, (context) => {
    if (process.env.PYJSON_NO_SKIP) throw new Error(missing);
    console.warn(`Skipped "${name}": ${missing}`);
    context.skip();
  });
}

export const describeWithData = (name, declare) =>
  describeIf(hasData, 'no outside test data; set PYJSON_DATA', name, declare);

export const dataFiles = (folder) => readdirSync(join(DATA, folder)).map((name) => [name, join(DATA, folder, name)]);

export const corpusFiles = () => thinned(dataFiles('corpus'), ([, path]) => statSync(path).size < 700_000);

/** Returns a function that makes empty folders, which are removed after the file's tests. */
export function scratchFolders() {
  const root = mkdtempSync(join(tmpdir(), 'pyjson-'));
  afterAll(() => rmSync(root, { recursive: true, force: true }));
  return () => mkdtempSync(join(root, 'case-'));
}
