// Every shape through every reader and writer, each in a process of its own with a heap of 512 MB.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { BIN, run, workspaces } from '../support/command.js';
import { JOBS } from './jobs.js';
import { asPython, SCHEMA, SHAPES, textsOf } from './shapes.js';

const workspace = workspaces();
const urlOf = (name) => JSON.stringify(new URL(name, import.meta.url));
const DO_JOB = `import { JOBS } from ${urlOf('jobs.js')};
  import { SHAPES } from ${urlOf('shapes.js')};
  await JOBS[process.argv[1]](SHAPES[process.argv[2]]);
  console.log('done');`;

describe.each(Object.keys(SHAPES))('%s', (shape) => {
  let cwd = '';
  beforeAll(() => {
    const texts = textsOf(SHAPES[shape]);
    const text = `[${texts}]`;
    ({ cwd } = workspace({
      'in.json': text,
      'in.jsonl': `${texts.join('\n')}\n`,
      'in.py': asPython(text),
      'formatted.json': `${text}\n`,
      'schema.json': JSON.stringify(SCHEMA),
    }));
    return () => rmSync(cwd, { recursive: true });
  });

  function outputOf(...words) {
    rmSync(join(cwd, 'out'), { force: true });
    const { status, stdout, stderr } = run(process.execPath, ['--max-old-space-size=512', ...words], { cwd });
    expect(stderr).toBe('');
    expect(status).toBe(0);
    return stdout;
  }

  test.each(Object.keys(JOBS))('%s', (job) => {
    expect(outputOf('--input-type=module', '--eval', DO_JOB, job, shape)).toBe('done\n');
  });

  test.each([
    ['in.json', 'formatted.json'],
    ['in.json --select $[*]', 'in.jsonl'],
    ['in.jsonl --json-lines', 'in.jsonl'],
    ['in.py --from python', 'formatted.json'],
    ['in.json --schema schema.json', 'formatted.json'],
  ])('pyjson %s', (words, expected) => {
    const output = outputOf(BIN, ...words.split(' '), '--compact', '--no-ensure-ascii');
    // A diff of texts this large would exhaust the heap.
    expect(output === readFileSync(join(cwd, expected), 'utf8'), `the output equals ${expected}`).toBe(true);
  });
});
