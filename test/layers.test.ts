import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './support/data.js';

/** From the bottom up. A layer may import those of earlier rows, and none beside it. */
const LAYERS = [
  ['core'],
  ['kernel'],
  ['encode', 'decode'],
  ['jsonpath'],
  ['stream'],
  ['io'],
  ['format', 'outline'],
  ['query'],
  ['index.ts', 'coder', 'compat', 'edit', 'jq', 'partial', 'patch', 'python', 'schema'],
  ['cli'],
];
/** Within a layer: what a subsystem may not import. */
const FORBIDDEN = {
  'stream/scan/': /^stream\/(select|split)\//,
  'stream/select/': /^stream\/split\//,
  'io/read/': /^io\/(write|node)\//,
  'io/write/': /^io\/(read|node)\//,
  'query/input/': /^query\/(output\/|pipeline|path-program)/,
  'query/output/': /^query\/(threads\/|pipeline|path-program)/,
  'decode/charset/': /^decode\/tape\//,
};
const CONDITIONAL = JSON.parse(readFileSync(join(ROOT, 'package.json'))).imports;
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

/** The files that an import can lead to. One such as `#kernel` has a file for each kind of runtime. */
function targetsOf({ file, name }) {
  const paths = name.startsWith('#')
    ? Object.values(CONDITIONAL[name]).map((path) => posix.relative('dist', path))
    : name.startsWith('.')
      ? [posix.join(posix.dirname(file), name)]
      : [];
  return paths.map((path) => path.replace(/\.js$/, '.ts'));
}

const arrows = imports.flatMap((entry) =>
  targetsOf(entry).map((to) => ({ from: entry.file, to, isConditional: entry.name.startsWith('#') })),
);
const rankOf = (file) => LAYERS.findIndex((row) => row.includes(layerOf(file)));

test('every file is in a known layer', () => {
  expect(files.filter((file) => rankOf(file) < 0)).toEqual([]);
});

test('imports run downward only', () => {
  expect(arrows.length).toBeGreaterThan(100);
  expect(arrows.filter(({ from, to }) => layerOf(from) !== layerOf(to) && rankOf(to) >= rankOf(from))).toEqual([]);
});

test.each(Object.entries(FORBIDDEN))('%s keeps to its subsystem', (folder, forbidden) => {
  const own = arrows.filter(({ from, isConditional }) => from.startsWith(folder) && !isConditional);
  expect(own.length).toBeGreaterThan(0);
  expect(own.filter(({ to }) => forbidden.test(to))).toEqual([]);
});

function circlesIn(graph) {
  const circles = [];
  const finished = new Set();
  const visit = (file, trail) => {
    if (trail.includes(file)) return circles.push([...trail.slice(trail.indexOf(file)), file].join(' > '));
    if (!finished.has(file)) for (const next of graph[file]) visit(next, [...trail, file]);
    finished.add(file);
  };
  for (const file of Object.keys(graph)) visit(file, []);
  return circles;
}

test('no imports go in a circle, not even those of types', () => {
  const graph = Object.fromEntries(files.map((file) => [file, []]));
  for (const entry of imports) graph[entry.file].push(...targetsOf(entry));
  expect(circlesIn(graph)).toEqual([]);
  graph['decode/options.ts'].push('decode/decoder.ts');
  expect(circlesIn(graph)).not.toEqual([]);
});

test("only schema, jq and the widths of characters have third-party code, and only the command and what reads files have Node's", () => {
  const usersOf = (pattern) =>
    new Set(
      imports
        .filter(({ name, isType }) => !isType && pattern.test(name))
        .map(({ file }) => /^(cli|schema(?!\/files)|jq|io\/node)/.exec(file)?.[0] ?? file),
    );
  expect(usersOf(/^(?!\.|#|node:)/)).toEqual(new Set(['schema', 'jq', 'core/display-width.ts']));
  expect(usersOf(/^node:/)).toEqual(new Set(['cli', 'io/node', 'schema/files.ts']));
});

test('only the command reads schemas from files, so that pyjson/schema runs in a browser', () => {
  expect(arrows.filter(({ to }) => to === 'schema/files.ts').map(({ from }) => layerOf(from))).toEqual(['cli']);
});

test('the engines of the command know no flag, no process and no file of the build', () => {
  const knows = /(?<![\w)\]])--[a-z]+-?[a-z]+(?![\w.[(])|\bprocess\.|import\.meta|\.cjs\b/;
  const code = (file) => readFileSync(join(ROOT, 'src', file), 'utf8').replace(/\/\*.*?\*\/|\/\/ [^\n]*/gs, '');
  const knowing = (layers) => files.filter((file) => layers.includes(layerOf(file)) && knows.test(code(file)));
  expect(knowing(['format', 'outline', 'query', 'jq', 'patch', 'schema'])).toEqual([]);
  expect(knowing(['cli'])).not.toEqual([]);
});
