// Every builtin, on every kind of input and argument, beside jq.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { builtinNames } from '../../src/jq/builtins/table.js';
import { everyNth, thinned } from '../support/counts.js';
import { describeWithProgram } from '../support/programs.js';
import { disagreements, outcome, outcomesOfJq } from './support.js';

const VALUES = [
  ...'null true false 0 1 2 -1 1.5 -0.5 "" "a" "ab,a" "1" "g" [] [0] [1,0] ["a"] [[1],[2,3]] [["a"],1] [null,"a",1.5] {}'.split(
    ' ',
  ),
  ...[
    '{"a":1}',
    '{"b":{"a":[2]},"a":"a"}',
    '[{"key":"a","value":1}]',
    '" é😀\\u0001\\"\\u007f\\n and more than fits in a message"',
  ],
];
const FILTERS = ['.', '.[]?', 'empty', '(1,0)', '("a","b")', '.a', 'error', 'length'];
const FEW = ['null', '1', '"a"', '[0]', '(2,0)', '.[]?', 'empty'];

/** They stop, reach outside, or list what differs. */
const UNCOMPARABLE = /^(halt|input|now|env|builtins|get_|debug|stderr|until|while|recurse\/[12])/;
const ROUNDED =
  /^(a?(sin|cos|tan)h?|atan2|cbrt|exp(2|10|m1)?|log(2|10|1p)?|pow|hypot|[lt]?gamma(_r)?|erfc?|[jy][01n])\//;

function callsOf(entry) {
  const [name, arity] = entry.split('/');
  const choices = arity === '1' ? [...VALUES, ...FILTERS] : FEW.slice(0, arity === '2' ? 7 : 5 - (arity - 3) * 2);
  let lists = [[]];
  for (let i = 0; i < arity; i++) lists = lists.flatMap((list) => choices.map((choice) => [...list, choice]));
  return lists.map((list) => (list.length > 0 ? `${name}(${list.join('; ')})` : name));
}

describeWithProgram('jq', '1.8', 'beside jq', () => {
  test('the builtins have the same names', () => {
    expect(builtinNames().sort()).toEqual(JSON.parse(execFileSync('jq', ['-nc', 'builtins | sort'])));
  });

  test('each gives the same outputs and errors', () => {
    const names = builtinNames().filter(
      (name) => !UNCOMPARABLE.test(name) && !ROUNDED.test(name) && name !== 'repeat/1',
    );
    const calls = thinned(names.flatMap(callsOf), (call, i) => !call.includes('(') || everyNth(20)(call, i));
    // jq cuts an empty match out of the middle of a character, and never ends a range that does not advance.
    const each = (call) =>
      `.[] | ${/^(match|scan|split|g?sub|capture)/.test(call) ? 'select(tojson | length < 30) | ' : ''}[., try limit(9; ${call}) catch {error: .}]`;
    const cases = calls
      .filter((call) => !/^(combinations|range)\((\.|length)/.test(call))
      .map((call) => [each(call), `[${VALUES}]`]);
    expect(disagreements(cases)).toEqual([]);
  });

  test('the maths functions agree to twelve digits', () => {
    const numbers = '[0, 1, 2, 3, -1, -2, 0.5, -0.3, 1e-9, 2.5, -4.75, 10, 24.9, 25.1, 100.25, 170.5, 1000]';
    const programs = builtinNames()
      .filter((name) => ROUNDED.test(name))
      .map((entry) => entry.replace('/0', '').replace('/2', '(0, 1, 2, -3, 30; .)'))
      .map((call) => `${numbers}[], infinite, -infinite, nan | ${call} | .. | scalars`);
    outcomesOfJq(programs.map((program) => [program])).forEach((theirs, i) => {
      const isClose = (ours, at) => ours === theirs[at] || Math.abs(ours / theirs[at] - 1) < 1e-12;
      expect
        .soft(
          outcome(programs[i]).map((ours, at) => (isClose(ours, at) ? theirs[at] : ours)),
          programs[i],
        )
        .toEqual(theirs);
    });
  });
});
