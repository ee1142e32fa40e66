import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { edit } from '../../src/edit/index.js';
import { loads } from '../../src/index.js';
import { ROOT } from '../support/data.js';
import { python } from '../support/python.js';

const MODULES = join(ROOT, 'node_modules');
const configs = readdirSync(MODULES, { recursive: true })
  .filter((name) => /(^|[\\/])(package|tsconfig.*)\.json$/.test(name))
  .map((name) => [name, readFileSync(join(MODULES, name), 'utf8')]);

/** How many lines are left of each text without those that they share at the start and at the end. */
function changedLines(before, after) {
  const [old, lines] = [before.split('\n'), after.split('\n')];
  while (old.length > 0 && old[0] === lines[0]) [old, lines].map((list) => list.shift());
  while (old.length > 0 && old.at(-1) === lines.at(-1)) [old, lines].map((list) => list.pop());
  return [old.length, lines.length];
}

test('setting the version of a package.json or tsconfig changes one line', () => {
  expect(configs.length).toBeGreaterThan(100);
  for (const [name, text] of configs) {
    const versioned = edit(text, (v) => (v.version ??= '0'));
    const bumped = edit(versioned, (v) => Object.assign(v, { version: '99.0.0-next' }));
    expect(changedLines(versioned, bumped), name).toEqual([1, 1]);
    // Where it is new, the line before it may gain a comma.
    expect(changedLines(text, versioned)[0], name).toBeLessThanOrEqual(1);
  }
});

test('adding a key to one and removing it restores it', () => {
  for (const [name, text] of configs) {
    const added = edit(text, (v) => Object.assign(v, { middle: { list: [1, 'é'] } }));
    expect(added, name).toContain('"middle"');
    expect(
      edit(added, (v) => delete v.middle),
      name,
    ).toBe(text);
  }
});

const NOTEBOOK = `
def run(case):
    code = lambda n: {'cell_type': 'code', 'execution_count': n, 'metadata': {}, 'source': ['x = 1\\n', 'f(x)'],
        'outputs': [{'output_type': 'display_data', 'data': {'application/json': {'9': 1.0, '10': 1e-05, 'id': 2**63}}}]}
    nb = {'nbformat': 4, 'metadata': {'title': 'Café', 'scale': 1.0, 'kernel': {'name': 'python3'}},
        'cells': [{'cell_type': 'markdown', 'metadata': {}, 'source': ['# Größe']}, code(1), code(2)]}
    write = lambda: json.dumps(nb, indent=1, sort_keys=True, ensure_ascii=False) + '\\n'
    before = write()
    exec(case)
    return [before, write()]`;

// Python sorts every object. New keys are written in the caller's order, so they are given sorted.
const CELL = '{"cell_type": "code", "metadata": {"10": 0.5, "7": {}, "z": [[1]]}, "outputs": [], "source": ["é = 2"]}';

test.each([
  [
    "for c in nb['cells'][1:]: c.update(outputs=[], execution_count=None)",
    (nb) => nb.cells.slice(1).map((cell) => Object.assign(cell, { outputs: [], execution_count: null })),
  ],
  [`nb['cells'].insert(1, ${CELL})`, (nb) => nb.cells.splice(1, 0, loads(CELL, { exact: true }))],
  [`nb['cells'] = [${CELL}]`, (nb) => Object.assign(nb, { cells: [loads(CELL, { exact: true })] })],
  ["nb['cells'].reverse(); nb['cells'].pop()", (nb) => nb.cells.reverse().pop()],
  [
    "nb['cells'][0]['metadata'].update(tags=['😀'], a=1)",
    (nb) => Object.assign(nb.cells[0].metadata, { a: 1, tags: ['😀'] }),
  ],
  [
    "nb['metadata']['kernel']['display'] = 'Py'",
    (nb) => Object.assign(nb.metadata, { kernel: { display: 'Py', ...nb.metadata.kernel } }),
  ],
  [
    "nb['metadata']['scale'] *= 2; del nb['metadata']['kernel']",
    (nb) => Object.assign(nb.metadata, { scale: 2, kernel: undefined }),
  ],
  ["nb['metadata']['was'] = nb['cells'].pop()", (nb) => Object.assign(nb.metadata, { was: nb.cells.pop() })],
])('a notebook is what Python writes after %s', (statement, change) => {
  const [[before, after]] = python(NOTEBOOK, [statement]);
  expect(after).not.toBe(before);
  expect(edit(before, change)).toBe(after);
});
