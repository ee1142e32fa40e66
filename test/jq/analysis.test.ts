import { describe, expect, test } from 'vitest';
import { analyse, compile, readsOfMember, SHALLOW, splitAtIteration, toJson, WHOLE } from '../../src/jq/engine.js';
import { scaled } from '../support/counts.js';
import { jqGenerator, SEED } from './generator.js';
import { isSmall, parse } from './support.js';

const analysisOf = (text) => analyse(compile(text).tree);

/** `*` is the whole, `-` only the type, `{…}` members, and `[…]` elements. */
function show(reads) {
  if (reads === WHOLE) return '*';
  const members = [...reads.members].map(([name, member]) => `${name}:${show(member)}`).sort();
  if (reads.everyMember) members.push(`…:${show(reads.everyMember)}`);
  return (
    (members.length > 0 ? `{${members}}` : '') + (reads.everyElement ? `[${show(reads.everyElement)}]` : '') || '-'
  );
}

function prune(value, reads) {
  if (Array.isArray(value)) return reads.everyElement ? value.map((element) => prune(element, reads.everyElement)) : [];
  if (!(value instanceof Map)) return value;
  const kept = [...value].filter(([name]) => readsOfMember(reads, name));
  return new Map(kept.map(([name, member]) => [name, prune(member, readsOfMember(reads, name))]));
}

function run(program, input, spell = toJson) {
  const lines = [];
  const stop = program.run(input, (output) => lines.push(spell(output)));
  return stop ? [...lines, `error: ${toJson(stop.value)}`] : lines;
}

describe('what a program reads', () => {
  test.each([
    ['.', '*'],
    ['1', '-'],
    ['.a.b', '{a:{b:*}}'],
    ['select(.level == "error" and (.msg | test("x"))) | {id, who: .user.name}', '{id:*,level:-,msg:*,user:{name:*}}'],
    ['.tags[].name', '{tags:{…:{name:*}}[{name:*}]}'],
    ['.user as {$name} | "\\($name) \\(.id)"', '{id:*,user:{name:*}}'],
    ['def get(f): f // 0; get(.a) + get(.b)', '{a:*,b:*}'],
    ['try (.log | fromjson | .a) catch .', '{log:*}'],
    ['{a, b} | .a', '{a:*,b:-}'],
    ['has("a")', '{a:-}'],
    ['.[.k]', '*'],
    ['del(.a)', '*'],
    ['def f: .a | f; f', '*'],
    ['group_by(.a) | map({k: .[0].b, n: length})', '{…:*}[{a:*,b:*}]'],
    ['sort_by(-.ms) | .[:10][] | .id', '{…:*}[{id:*,ms:*}]'],
  ])('%s', (text, reads) => expect(show(analysisOf(text).reads)).toBe(reads));

  test.each([
    ['reduce inputs as $r ({}; .[$r.level] += 1)', '{level:*}'],
    ['[inputs | .a] | add', '{a:*}'],
    ['[inputs] | length', '-'],
    ['reduce inputs as $r ([]; . + [$r])', '*'],
    ['INDEX(inputs; .id) | keys', '{id:*}'],
  ])('of the inputs of %s', (text, reads) => expect(show(analysisOf(text).readsOfInputs)).toBe(reads));

  test.each([
    ['.', '-'],
    ['select(.a > 1)', '{a:-}'],
    ['def bad: select(.n.m); objects | bad, if .b then . else empty end', '{b:-,n:{m:-}}'],
    ['select(.a) | .b', undefined],
    ['try select(.a) catch .', undefined],
  ])('to select with %s', (text, reads) => {
    const { readsToSelect } = analysisOf(text);
    expect(readsToSelect && show(readsToSelect)).toBe(reads);
  });

  test('functions that call each other twice, many levels deep, do not take long', () => {
    const definitions = Array.from({ length: 19 }, (_, i) => `def f${i + 1}: f${i} | f${i};`);
    expect(analysisOf(`def f0: .a; ${definitions.join(' ')} f19`).reads).toBe(WHOLE);
  });

  test('nor do long chains of [] or of alternatives', () => {
    for (const chain of ['.[] | '.repeat(60), '(.a, .b) | '.repeat(60)]) {
      expect(analysisOf(`(${chain} .a), (${chain} .b)`).reads.size).toBeLessThanOrEqual(1000);
    }
  });

  test('pruned inputs give the same outputs and errors', () => {
    const { program, input, pick, fill } = jqGenerator(SEED, ['input', 'limit(2; inputs)', '.a', '.b', 'length']);
    let pruned = 0;
    for (let i = 0; i < scaled(100_000, 100); i++) {
      const text = pick([
        () => program(pick([1, 2, 3])),
        () => `${program(2)} | ${program(1)}`,
        () => fill('select(E)'),
      ])();
      let queue = [];
      const compiled = compile(text, { host: { input: () => queue.shift() } });
      const { reads, readsOfInputs, readsToSelect } = analyse(compiled.tree);
      const texts = [input(), input(), input()];
      if (!isSmall([text, texts[0]])) continue;
      const [value, ...others] = texts.map(parse);
      queue = [...others];
      const wanted = run(compiled, value);
      const check = (part, spell) => {
        queue = others.map((other) => prune(other, readsOfInputs));
        expect(run(compiled, part, spell), `${text} on ${toJson([value, ...others])}`).toEqual(wanted);
        if (toJson(part) !== toJson(value)) pruned++;
      };
      check(prune(value, reads));
      if (readsToSelect) check(prune(value, readsToSelect), () => toJson(value));
    }
    expect(pruned).toBeGreaterThan(scaled(100_000, 100) / 5);
    expect(prune(parse('{"a":1}'), SHALLOW).size).toBe(0);
  });
});

test.each([
  ['.a, $__loc__, input_filename', true, false, false],
  ['def unused: input; .', true, false, false],
  ['def input: 1; input', true, false, false],
  ['def f: [inputs]; {a: f}', false, true, false],
  ['. as {(input): $a} | $a', false, true, false],
  ['if .a then halt end', false, false, false],
  ['"\\(input_line_number)"', false, false, false],
  ['map(debug)', true, false, true],
])('the effects of %s', (text, treatsRecordsAlone, callsInput, writesToStderr) => {
  expect(analysisOf(text)).toMatchObject({ treatsRecordsAlone, callsInput, writesToStderr });
});

describe('splitting at the first []', () => {
  test.each([
    ['.[]', [], false],
    ['.rows[]? | select(.a)', ['rows'], true],
    ['.a.b[].c[]', ['a', 'b'], false],
    ['def f: .x; .a | .[0] | .[] | f', ['a', 0], false],
    ['.rows[] as $r | $r.a', ['rows'], false],
  ])('%s', (text, path, isOptional) =>
    expect(splitAtIteration(compile(text).tree)).toMatchObject({ path, isOptional }),
  );

  test.each([
    '.',
    '.a[], 1',
    '.a[][.k]',
    '.a[][0, 1]',
    '.[-1][]',
    '.a?[]',
    '.a[] as $x | .b',
    '[.a[]]',
    '(.a[] | error)?',
    '.a[] + 1',
  ])('%s is not split', (text) => expect(splitAtIteration(compile(text).tree)).toBeUndefined());

  test('the parts give what the whole does', () => {
    const { input, pick, fill } = jqGenerator(SEED);
    let splits = 0;
    for (let i = 0; i < scaled(20_000); i++) {
      const text = fill(pick(['.[] | E', '.a[]? | E', '.a | .[][K] | E', 'P | E', 'P as $v | B', '.[0][].a[N:N]']));
      const whole = compile(text);
      const split = splitAtIteration(whole.tree);
      const value = parse(input());
      const members = [];
      if (!split || compile(`getpath(${JSON.stringify(split.path)})[]`).run(value, (member) => members.push(member)))
        continue;
      const lines = members.flatMap((member) => run(whole.withTree(split.each), member));
      const end = lines.findIndex((line) => line.startsWith('error: ')) + 1 || lines.length;
      expect(lines.slice(0, end), `${text} on ${toJson(value)}`).toEqual(run(whole, value));
      splits++;
    }
    expect(splits).toBeGreaterThan(scaled(20_000) / 5);
  });
});
