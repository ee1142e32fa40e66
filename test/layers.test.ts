import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './support/data.js';

const RANKS = {
  core: -1,
  kernel: 0,
  encode: 1,
  decode: 1,
  stream: 2,
  io: 3,
  'index.ts': 4,
  coder: 4,
  compat: 4,
  edit: 4,
  python: 4,
  schema: 4,
  cli: 5,
};
const layerOf = (file) => file.split('/')[0];

const files = readdirSync(join(ROOT, 'src'), { recursive: true })
  .filter((file) => file.endsWith('.ts'))
  .map((file) => file.replaceAll('\\', '/'));
const imports = files.flatMap((file) =>
  [
    ...readFileSync(join(ROOT, 'src', file), 'utf8').matchAll(
      /(?:^(?:import|export) (type )?[^;=]*?from |import\()'([^']+)'/gms,
    ),
  ].map(([, isType, name]) => ({ file, isType, name })),
);

test('imports run downward only', () => {
  const local = imports.filter(({ name }) => name.startsWith('.'));
  const wrong = local.filter(({ file, name }) => {
    const [from, to] = [layerOf(file), layerOf(posix.join(posix.dirname(file), name))];
    return from !== to && !(RANKS[to] < RANKS[from]);
  });
  expect([local.length > 100, wrong]).toEqual([true, []]);
});

test("only the schema layer has third-party code, and only the command and the platform's files have Node's", () => {
  const usersOf = (pattern) =>
    new Set(
      imports
        .filter(({ name, isType }) => !isType && pattern.test(name))
        .map(({ file }) => /^(cli|schema|io\/file-)/.exec(file)?.[0] ?? file),
    );
  expect(usersOf(/^(?!\.|#|node:)/)).toEqual(new Set(['schema']));
  expect(usersOf(/^node:/)).toEqual(new Set(['cli', 'io/platform-node.ts', 'io/file-']));
});
