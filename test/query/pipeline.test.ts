import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loads } from '../../src/index.js';
import { runSync, wait } from '../../src/io/steps.js';
import { Pipeline } from '../../src/query/pipeline.js';
import { emptyTally } from '../../src/query/tally.js';
import { scaled } from '../support/counts.js';
import { sample } from '../support/documents.js';
import { withEachEngine } from '../support/engines.js';
import { planOf, query, runPlan, sourceOf } from '../support/query.js';

withEachEngine(() => {
  test('two queries at once do not share a kernel, and a plan can run again', () => {
    const text = '{"a": 1, "b": [2]}\n'.repeat(3);
    const [outer, inner] = [planOf(['.a']), planOf(['.b[]', '--where', '@ > 1'])];
    const outputs = [];
    const write = (bytes) => wait(outputs.push(`${Buffer.from(bytes)}${runPlan(inner, text).output}`));
    const pipeline = new Pipeline(outer, { sink: { write }, tally: emptyTally(), isLive: false });
    runSync(pipeline.run([sourceOf(text, outer.input, [19])]));
    expect(outputs).toEqual(Array(3).fill('1\n2\n2\n2\n'));
  });

  test.each(['.id', '.[]', '$..id', '.u.id'])('%s gives the last value of a repeated key, on many lines', (path) => {
    const lines = Array.from({ length: scaled(3000, 10) }, (_, i) =>
      i % 7 ? `{"id": 0, "u": {"id": 0}, "id": ${i}, "u": {"id": ${-i}}}` : i % 2 ? 'oops' : `{"id": ${i}}`,
    );
    const distinct = lines.map((line) => (line === 'oops' ? line : JSON.stringify(JSON.parse(line))));
    const words = [path, '-c', '--skip-invalid'];
    expect(query(lines.join('\n'), words)).toEqual(query(distinct.join('\n'), words));
  });

  test('an error is placed on its own line among lines that repeat a key', () => {
    const text = `${'{"a": {"b": 1}, "a": {"b": 2}}\n'.repeat(5)}{"a": 1, "a": 1}\n`;
    const plan = planOf(['.a']);
    const add = (match) => match.slice(0).length === 1 && loads('oops');
    const output = () => ({ add, *flush() {}, *finish() {} });
    expect(runPlan({ ...plan, output }, text).error.lineno).toBe(6);
  });

  test('after any run of lines that are cut off, reading goes on as if each were tried in turn', () => {
    const line = fc.constantFrom(
      '{"a":',
      '{"a":[1,',
      '[[',
      '[1]',
      '{"a":1}',
      '2',
      '1}',
      '1]]',
      '{"a":[[[[1]]]]}',
      '"x',
    );
    const isValid = (text) => {
      try {
        return loads(text, { maxDepth: 4 }) !== undefined;
      } catch {
        return false;
      }
    };
    for (const [lines, size] of sample(
      fc.tuple(fc.array(line, { maxLength: 30, size: 'max' }), fc.constantFrom(1, 9, 999)),
      6000,
      60,
    )) {
      const kept = [];
      for (let start = 0; start < lines.length; start++) {
        const end = lines.findIndex((_, i) => i >= start && isValid(lines.slice(start, i + 1).join('\n')));
        if (end >= 0) kept.push(`${lines.slice(start, end + 1).join('')}\n`);
        start = Math.max(start, end);
      }
      const words = ['.', '-c', '--skip-invalid', '--max-depth', '4'];
      expect(query(lines.join('\n'), words, { sizes: [size] }).output, lines.join('\n')).toBe(kept.join(''));
    }
  });

  test.each([[[]], [['--json-lines']]])('--skip-invalid %j skips a line that is longer than --max-bytes', (flags) => {
    const line = (length) => `"${'é'.repeat(length)}"\n`;
    for (const [maxBytes, length] of [
      [22, 10],
      [400_002, 200_000],
    ]) {
      const words = ['.', '--skip-invalid', '--max-bytes', `${maxBytes}`, '--count', ...flags];
      for (const sizes of [[length + 1], [1 << 20]]) {
        const text = line(length) + line(length + 1) + line(1) + line(3 * length).trim();
        expect(query(text, words, { sizes })).toMatchObject({
          results: 2,
          skippedLines: 2,
          firstSkipped: 2,
          error: undefined,
        });
      }
    }
  });
});

test.each([
  ['both do', true, {}, 1],
  ['the program does not', false, {}, 0],
  ['the output does not', true, undefined, 0],
])(
  'a file is offered to threads only if the stages say that they can run in parallel: %s',
  (_, isParallel, parallel, offers) => {
    const { program, ...plan } = planOf(['.']);
    const stages = {
      program: { selection: program.selection, isParallel, start: (context) => program.start(context) },
      output: () => ({ parallel, add() {}, *flush() {}, *finish() {} }),
    };
    let count = 0;
    const source = { ...sourceOf('1', plan.input), share: () => wait(void count++) };
    runSync(new Pipeline({ ...plan, ...stages }, { tally: emptyTally() }).run([source]));
    expect(count).toBe(offers);
  },
);
