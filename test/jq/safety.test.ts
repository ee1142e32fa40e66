// What makes it safe to run a stranger's program.
import { describe, expect, test } from 'vitest';
import { compile } from '../../src/jq/engine.js';
import { JqError, jq } from '../../src/jq/index.js';
import { scaled } from '../support/counts.js';
import { thrown } from '../support/engines.js';

const run = (program, options, input = null) => jq(program, options).run(input);

function codeOf(program, options, input) {
  const error = thrown(() => run(program, options, input));
  expect(error).toBeInstanceOf(JqError);
  return error.code;
}

test('a program sees only what it is given', () => {
  const program = '$ENV, env, [inputs], input_filename, $ARGS.named';
  expect(run(program)).toEqual([{}, {}, [], null, {}]);
  expect(run(program, { env: { A: 'b' }, inputs: [1, 2], args: { n: 1 } })).toEqual([
    { A: 'b' },
    { A: 'b' },
    [1, 2],
    null,
    { n: 1 },
  ]);
  expect(run('1, halt, 2')).toEqual([1]);
});

test('__proto__ is a key like any other', () => {
  const [made, absent] = run(
    '(.__proto__.a = 1 | .constructor.prototype.b = 2), [.toString, has("__proto__")]',
    {},
    {},
  );
  expect([Object.keys(made), Object.getPrototypeOf(made), {}.a, {}.b]).toEqual([
    ['__proto__', 'constructor'],
    Object.prototype,
    undefined,
    undefined,
  ]);
  expect(absent).toEqual([null, false]);
  for (const program of ['constructor', '$__proto__']) expect(codeOf(program)).toBe('undefined');
  expect(codeOf('@constructor')).toBe('runtime');
});

describe('maxSteps', () => {
  const doubled = 'reduce range(80) as $i (0; [., .])';
  test.each([
    'def f: f; f',
    'def f: ., f; last(f)',
    'last(range(infinite))',
    'last(repeat(1))',
    'until(false; .)',
    'last(recurse(.))',
    'try (def f: f; f) catch 1',
    'last(range(0; 1; 1e-300))',
    '[range(9)] | last(combinations(30))',
    '"x" * 1e8',
    '.[5e7] = 1',
    'reduce range(40) as $i ("x"; . + .)',
    'reduce range(40) as $i ([1]; . + .)',
    'reduce range(40) as $i ("x"; "\\(.)\\(.)")',
    `last(${Array(40).fill('(., .)').join(' | ')})`,
    'jn(1e9; 1e9)',
    ...[
      '.',
      'tojson',
      'flatten',
      'last(..)',
      'walk(.)',
      'last(tostream)',
      'contains(.)',
      '. < .',
      'error',
      'halt_error',
      `. == (${doubled})`,
    ].map((rest) => `${doubled} | ${rest}`),
    `def f0: . + 1; ${Array.from({ length: 60 }, (_, i) => `def f${i + 1}: f${i} | f${i};`).join(' ')} reduce 1 as $i (0; f60)`,
    `def twice(f): f | f; 0 | ${'twice('.repeat(60)}. + 1${')'.repeat(60)}`,
  ])('ends %s', (program) => expect(codeOf(program, { maxSteps: 20_000 })).toBe('max-steps'));

  test('counts anew for each run', () => {
    const program = jq('[range(.)] | length', { maxSteps: 1000 });
    expect([900, 900, 900].flatMap((n) => program.run(n))).toEqual([900, 900, 900]);
  });

  test('a host is told of steps, in many short runs too, and before a large allocation', () => {
    const ticks = [];
    const program = compile('if . then "x" * . | 1 else [range(1000)] end', {
      host: { tick: (steps) => ticks.push(steps) },
    });
    for (let i = 0; i < 200; i++) program.run(null, () => {});
    expect(ticks).toHaveLength(3);
    program.run(8e6, () => {});
    expect(ticks.at(-1)).toBe(1e6);
  });
});

describe('recursion', () => {
  const many = scaled(2_000_000, 100);
  test.each([
    `def f: if . < ${many} then . + 1 | f end; 0 | f`,
    `def f($n; $sum): if $n == 0 then $sum else f($n - 1; $sum + 1) end; f(${many}; 0)`,
    `def f: ., (select(. < ${many}) | . + 1 | f); last(0 | f)`,
    `def f(step): def g: (. + 1) as $n | select(. == ${many}) // (step | f(step)); g; 0 | f(. + 1)`,
    `def f(next): ., (next | f(next)); nth(${many}; 0 | f(. + 1))`,
    `0 | until(. == ${many}; . + 1)`,
    `last(0 | while(. <= ${many}; . + 1))`,
    `last(0 | recurse(. + 1; . <= ${many}))`,
  ])('in tail position is unlimited: %s', (program) => expect(run(program, { maxDepth: 5 })).toEqual([many]));

  const depth = scaled(100_000);
  test.each([
    'def f: if . == 0 then 0 else (. - 1 | f) + 1 end; f',
    'def f($n): if $n == 0 then 0 else try (1 + f($n - 1)) catch -1 end; f(.)',
    'def f: if . == 0 then 0 else . as $n | reduce range(2) as $i (0; . + if $i == 0 then $n - 1 | f else 1 end) end; f',
    'def f: if type == "array" then map(f)[0] + 1 end; reduce range(.) as $i (0; [.]) | f',
    'def f: if type == "object" then with_entries(.value |= f).a + 1 end; reduce range(.) as $i (0; {a: .}) | f',
    'def f: . == 0 or any(. - 1; f); select(f)',
  ])('elsewhere goes far deeper than the stack: %s', (program) => {
    expect(run(program, {}, depth)).toEqual([depth]);
    expect(codeOf(program, { maxDepth: 100 }, 200)).toBe('max-depth');
  });

  test.each([
    'def f: 1 + f; f',
    'def f: try [f] catch 1; f',
    'def f: [1] | sort_by(f); f',
    'def f: (.a | f), 1; path(f)',
  ])('without end is an error that try cannot hide: %s', (program) =>
    expect(codeOf(program, { maxDepth: scaled(120_000) })).toBe('max-depth'),
  );

  test('through any builtin, or in a path, reaches 200 calls', () => {
    expect(run('def f: if . == 0 then 0 else [. - 1] | max_by(f) end; f', {}, 200)).toEqual([199]);
    expect(run('def f($n): if $n > 0 then first(.a | f($n - 1)) end; path(f(200)) | length')).toEqual([200]);
  });
});

describe('a deep value', () => {
  const deep = `reduce range(${scaled(480_000, 80)}) as $i (0; [{a: .}])`;
  test.each([
    'tojson | length',
    'flatten | length',
    '[..] | length',
    'walk(.) | length',
    'first(tostream) | length',
    '.',
  ])('works with %s', (rest) => expect(run(`${deep} | ${rest}`)).toHaveLength(1));

  test.each(['. < .', `. == (${deep})`, 'contains(.)', 'tojson | fromjson', '(.. | numbers) = 1', 'del(.. | numbers)'])(
    'is refused by %s',
    (rest) => expect(() => run(`${deep} | ${rest}`)).toThrow(/too deep|Exceeds depth limit/),
  );

  test('is refused as input beyond maxDepth, as is a cycle', () => {
    const cycle = [];
    cycle.push(cycle);
    expect([codeOf('1', { maxDepth: 2 }, [[[]]]), codeOf('1', {}, cycle)]).toEqual(['max-depth', 'max-depth']);
  });
});

test.each([
  (n) => `${'('.repeat(n)}1${')'.repeat(n)}`,
  (n) => `${'['.repeat(n)}1${']'.repeat(n)}`,
  (n) => `${'{a: '.repeat(n)}1${'}'.repeat(n)}`,
  (n) => `${'"\\('.repeat(n)}1${')"'.repeat(n)}`,
  (n) => `${'first('.repeat(n)}1${')'.repeat(n)}`,
  (n) => `${'def f: '.repeat(n)}1${'; f'.repeat(n)}`,
  (n) => `. as ${'['.repeat(n)}$a${']'.repeat(n)} | 1`,
  (n) => `if . then 1 ${'elif . then 1 '.repeat(n)}end`,
  (n) => `${'- '.repeat(n)}length`,
  (n) => `1${' + 1'.repeat(n)}`,
  (n) => `1${' | [.]'.repeat(n)}`,
  (n) => '.a'.repeat(n),
])('a program may nest 500 levels deep: %s', (nested) => {
  expect(run(nested(490))).toHaveLength(1);
  for (const n of [501, 100_000]) expect(() => jq(nested(n))).toThrow('nested deeper than 500 levels');
});

test('a long list is not nesting', () => {
  expect(run(`[${Array(20_000).fill('.a')}] | length`)).toEqual([20_000]);
});

test('integers stop at maxIntDigits, and strings at what JavaScript can hold', () => {
  expect(run('reduce range(4299) as $i (1; . * 10) | tostring | length')).toEqual([4300]);
  for (const program of [
    'reduce range(4300) as $i (1; . * 10)',
    '"1" * 4301 | tonumber',
    '"[\\("1" * 4301)]" | fromjson',
    '1'.repeat(4301),
  ]) {
    expect(codeOf(program)).toBe('max-int-digits');
    expect(run(program, { maxIntDigits: 0 })).toHaveLength(1);
  }
  expect(codeOf('reduce range(40) as $i ("x"; . + .)')).toBe('too-large');
});

// Each copied element is a step, so this measures time without a clock.
test.each([
  'reduce range(.) as $i ({}; .["k\\($i)"] += 1)',
  'reduce range(.) as $i ([]; . + [$i])',
  'reduce range(.) as $i (""; . += "text")',
  'reduce range(.) as $i ({}; .text += "text" | .list += [$i] | .seen["k\\($i)"] = true)',
  'reduce range(.) as $i ({}; .["k\\($i % 3)"] |= (. // []) + [{$i}])',
  'reduce range(.) as $i ({}; "k\\($i)" as $k | if has($k) then . else .[$k] = {n: (.[$k].n + 1)} end)',
  'reduce range(.) as $i ({}; . + {"k\\($i)": $i} | del(.["k\\($i - 9)"].a?))',
  'reduce range(.) as $i ([]; setpath([$i, "a"]; $i))',
  'def count($k): .[$k] += 1; reduce range(.) as $i ({}; reduce ($i, -$i) as $j (.; count("k\\($j)")))',
  'reduce range(.) as $i ({}; .["k\\($i)"] = $i // 0)',
  'reduce range(.) as $i ({}; try (.["k\\($i)"] += 1) catch error)',
  'reduce range(.) as $i ({}; .list |= (. + [$i])?)',
  '. as $n | [] | until(length == $n; . + [length])',
  'last(foreach range(.) as $i ({}; .["k\\($i)"] += 1; length))',
  '[range(.) | {a: .}] | .[].a += 1 | .[] |= {b: .} | del(.[] | select(.b.a % 2 == 0))',
  '[range(.) | [.]] | add, fromstream(tostream), (map({"k\\(.)": 1}) | add)',
])('takes linear time: %s', (program) => {
  expect(run(`${program} | 1`, { maxSteps: 60 * 5000 }, 5000)).toContain(1);
});

test('an update that gives no output changes nothing that a later path reads', () => {
  const update = '(.a, .) |= if type == "array" then .[1] = 99 | empty else .b = .a[1] end';
  expect(run(`reduce 1 as $i ({a: [range(20)]}; .a[0] = 1 | ${update})`)).toEqual([{ b: 1 }]);
});

test.each([
  ['try (.a[1] = 9 | error) catch .a[:2]', [7, 9]],
  ['(.a[1] = 9 | error)?', null],
  ['(.a[1] = 9 | error)? // . | .a[:2]', [7, 1]],
  ['. as $old | try (.a[1] = 9 | error) catch $old | .a[:2]', [7, 1]],
  ['try (if error([.a, .a]) then . end) catch (.[0][1] = 9) | map(.[1])', [9, 1]],
])('a failed update in place loses no value: %s', (update, result) => {
  expect(run(`reduce 1 as $i ({a: [range(20)]}; .a[0] = 7 | (${update}))`)).toEqual([result]);
});
