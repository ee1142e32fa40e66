import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { pyjson } from '../../support/command.js';
import { scratchFolders } from '../../support/data.js';

const folder = scratchFolders();

/** Checks `input` against schemas/main.json, among `files`. */
function check(files, input, ...words) {
  const cwd = folder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return pyjson(['--check', '--schema', 'schemas/main.json', ...words], input, { cwd });
}

const NULL = { type: 'null' };
const ID = 'https://example.com/types/null';

test.each([
  ['by its relative name', { $ref: 'a b/c.json' }, { 'schemas/a b/c.json': { $ref: '../../d.json' }, 'd.json': NULL }],
  ['by its name under an $id', { $id: 'https://example.com/main', $ref: 'c.json' }, { 'schemas/c.json': NULL }],
  ["by a sibling's $id", { $ref: ID }, { 'schemas/c.json': { $id: ID, ...NULL }, 'schemas/broken.json': '{' }],
  ['by --ref', { $ref: ID }, { 'c.json': { $id: ID, ...NULL } }, '--ref', 'c.json'],
  ['by the name of a --ref', { $ref: 'https://example.com/c.json' }, { 'c.json': NULL }, '--ref', 'c.json'],
  ['among comments', '// main\n{"$ref": "c.json",}', { 'schemas/c.json': '{/* only */ "type": "null"}' }],
])('a document is found %s', (_, main, others, ...words) => {
  expect(check({ 'schemas/main.json': main, ...others }, '1', ...words)).toMatchObject({
    status: 1,
    stderr: '<stdin>:1:1: $: must be null\n',
  });
});

test.each([
  [{}, /null leads nowhere.*--ref FILE/],
  [{ 'schemas/a.json': { $id: ID }, 'schemas/b.json': { $id: ID } }, /a\.json and .*b\.json have the same \$id/],
  [{ 'schemas/main.json': { $ref: 'a.json' }, 'schemas/a.json': '\n{"a" 1}' }, /a\.json:2:6: Expecting ':'/],
])('a document that cannot be used is named: %#', (files, message) => {
  const { status, stderr } = check({ 'schemas/main.json': { $ref: ID }, ...files }, '1');
  expect(stderr).toMatch(message);
  expect(status).toBe(2);
});

test('three mistakes are three lines, in the order of the file', () => {
  const port = { anyOf: [{ type: 'integer' }, { const: 'auto' }] };
  const schema = { properties: { name: NULL, port, host: NULL }, required: ['host'], additionalProperties: false };
  expect(check({ 'schemas/main.json': schema }, '{"hots": null,\n "port": "atuo",\n "name": 1}').stderr).toBe(
    `<stdin>:1:10: $.hots: must NOT have additional properties; did you mean "host"?
<stdin>:2:10: $.port: must be equal to constant: "auto", or be integer; did you mean "auto"?
<stdin>:3:10: $.name: must be null
`,
  );
});

test('the command says when there are more issues than it shows', () => {
  const lines = check({ 'schemas/main.json': { items: NULL } }, `[${Array(200).fill(0)}]`)
    .stderr.trim()
    .split('\n');
  expect(lines).toHaveLength(101);
  expect(lines[100]).toContain('there are more issues than these 100');
});
