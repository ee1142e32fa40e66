// jq's own cases: a program, an input and the outputs, one to a line.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compile, toJson } from '../../src/jq/engine.js';
import { JqError } from '../../src/jq/errors.js';
import { equals } from '../../src/jq/values/compare.js';
import { dataFiles, describeWithData } from '../support/data.js';
import { parse } from './support.js';

const usesModules = (program) => /^(import|include|module) |^modulemeta/.test(program);

/** By the start of the program and its input: our outputs, where docs/reference/jq.md lists a difference. */
const DIFFERENCES = [
  ['. - 10 1391', ['13911860366432383']],
  ['.[0] - 10 [1391', ['13911860366432383']],
  ['.x - 10 {', ['13911860366432383']],
  [
    '.[] as $n | $n+0 |',
    ['-9007199254740993', '-9007199254740992', '9007199254740992', '9007199254740993', '13911860366432393'].map(
      (n) => `[${n},"${n}",true]`,
    ),
  ],
  ['. as $big | [$big, $big + 1]', ['false']],
  ['map([., . == 1]) | tojson', ['false']],
  ['reduce range(10001) as $_ ([];[.]) | tojson |', ['false']],
];

function casesOf(path) {
  return readFileSync(path, 'utf8')
    .split(/\n\s*\n/)
    .map((block) => block.split('\n').filter((line) => line.trim() && !/^\s*#/.test(line)))
    .filter((lines) => lines.length > 1);
}

function check([program, input, ...outputs]) {
  if (program.startsWith('%%FAIL')) return expect(() => compile(input)).toThrow(JqError);
  if (usesModules(program)) {
    if (!program.startsWith('modulemeta')) expect(() => compile(program)).toThrow(/Modules are not supported/);
    return;
  }
  const wanted = (DIFFERENCES.find(([start]) => `${program} ${input}`.startsWith(start))?.[1] ?? outputs).map(parse);
  const found = [];
  // Some cases end with an error, which the format does not record.
  compile(program, { environment: () => new Map([['PAGER', 'less']]) }).run(parse(input), (output) =>
    found.push(output),
  );
  const shown = found.map((output, i) => toJson(i < wanted.length && equals(output, wanted[i]) ? wanted[i] : output));
  expect.soft(shown, `${program} on ${input}`).toEqual(wanted.map((output) => toJson(output)));
}

describeWithData("jq's own tests", () => {
  test.each(dataFiles('jq-tests').filter(([name]) => name.endsWith('.test')))('%s', (_, path) => {
    const cases = casesOf(path);
    expect(cases.length).toBeGreaterThan(1);
    for (const lines of cases) check(lines);
  });
});
