import { expect, test } from 'vitest';
import { fastPaths } from '../../src/core/fast-paths.js';
import { scaled } from '../support/counts.js';
import { describeWithProgram } from '../support/programs.js';
import { jqGenerator, SEED } from './generator.js';
import { disagreements, isSmall } from './support.js';

/** Loops of updates, which work in place here. A state that is kept must not change afterwards. */
const UPDATES = [
  '.a += [$v]',
  '.b[$v | tostring] = .a',
  '.a |= . + [.]',
  '.c = .',
  '.a[1] = $v // 0',
  '.a[$v % 20] = [$v]',
  '.a[0] = .a',
  '.a += .a[-2:]',
  '.b += {x: .a}',
  '. as $s | .a += [$v] | .c = $s.a',
  '.a as $a | .a[1] = $v | .b.y = $a',
  'del(.a[0])',
  'del(.b[$v - 3 | tostring])',
  '.c = [.a, .b]',
  'setpath(["a", 2]; .b)',
  '.b[$v | tostring] += [$v]',
  '.a, .c |= .',
  '. + {c: .b}',
  '.a |= (. // [] | .[3] = $v)',
  '(.a[1], .a[2]) = .b',
  'reduce range(2) as $i (.; .a += [$i])',
  'def f($x): .a += [$v] | .c = $x; f(.a)',
  'def f(g): .a[0] = $v | .c = g; f(.a)',
  '{a: .a, b: .b, c: .a}',
  '.c = .a | .c[0] = $v',
  '.a[1:2] = [$v, $v]',
  '.b |= with_entries(.)',
  '.b[] |= $v',
  'try (.a += [1] | error) catch .',
  '.c = .b | .b.z = $v',
].map((update) => `(${update})`);

describeWithProgram('jq', '1.8', 'generated programs', () => {
  test('give the outputs and the errors of jq', () => {
    const { program, input, pick } = jqGenerator(SEED);
    const cases = Array.from({ length: scaled(40_000, 80) }, () => [program(pick([1, 2, 2, 3, 3, 4])), input()]);
    expect(disagreements(cases.filter(isSmall))).toEqual([]);
  });

  test('give the same where recursion is deep', () => {
    const { fill, input, pick } = jqGenerator(SEED + 1);
    // With calls of a recursive function throughout, the interpreter keeps every expression around it.
    const deep = (program) =>
      `def r: if false then r end; def main: if false then main else ${program.replace(/\((?=[.\d"])/g, '(r | ')} end; main`;
    const cases = Array.from({ length: scaled(20_000, 80) }, () => [deep(fill('E', pick([2, 3, 4]))), input()]);
    fastPaths.enabled = false;
    try {
      expect(disagreements(cases.filter(isSmall))).toEqual([]);
    } finally {
      fastPaths.enabled = true;
    }
  });

  test('update in place only what nothing else can see', () => {
    const { pick } = jqGenerator(SEED);
    const start = '{a: [range(20)], b: ([range(20) | {"k\\(.)": .}] | add)}';
    const step = () =>
      `if $v % 3 == ${pick([0, 1, 2])} then ${pick(UPDATES)} else ${pick(UPDATES)} | ${pick(UPDATES)} end`;
    const loop = () =>
      pick([
        `reduce range(4) as $v (.; ${step()})`,
        `(.n = 0 | until(.n == 4; .n as $v | ${step()} | .n = $v + 1))`,
        `[foreach range(4) as $v (.; ${step()}; ${pick(['.', '.a', '[.b]', '.a[0]'])})]`,
      ]);
    expect(disagreements(Array.from({ length: scaled(4000) }, () => [`${start} | [${loop()}, .]`]))).toEqual([]);
  });
});
