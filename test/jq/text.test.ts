// Syntax, patterns, dates and `fromjson`, beside jq.
import { spawnSync } from 'node:child_process';
import { expect, onTestFinished, test, vi } from 'vitest';
import { compile } from '../../src/jq/engine.js';
import { scaled } from '../support/counts.js';
import { describeWithProgram } from '../support/programs.js';
import { jqGenerator, SEED } from './generator.js';
import { disagreements } from './support.js';

const list = (text) => text.trim().split(/\s*(?:\n|¦)\s*/);
const quoted = JSON.stringify;

const VALID = list(String.raw`
  1, 2 as $x | $x + 10 ¦ 1 // 2 as $x | $x + 10 ¦ {a: 1 | . + 1, b: 2,} ¦ .a = 1 // 2 ¦ .b // .c = 2 ¦ -1 * 2, -1 % 2, - - 1, 1 - -1
  try error("x") | 1 ¦ try error("x") catch . | length ¦ [..?], .a.["b"]?, . .a, ."a"?, .a."b"? ¦ .@text "a", {@base64 "a": 1}, {"a"}
  def f($a; a): a; f(1; 2) ¦ def f($a): a; [f(1, 2)] ¦ def true: 1; true ¦ def f: 1; def f(a): 2; f, f(.) ¦ def unused: nothing($x); 1
  reduce (1, 2) as [$a] ?// $a (0; . + $a) ¦ [1, 2] as [$a, $a] | $a ¦ {a: 1, b: 2} as {a: $a, b: $a} | $a ¦ . as {("a", "b"): $x} | $x
  [[1] | (. as [$a] ?// $b | [$a, $b]) | if .[0] then error else . end] ¦ .a?? ¦ .and, .if.then, {end: 1}.end ¦ .5, 1., 012, 1.5e300 * 10
  [label $a | (1, break $a, 2)?, 3] ¦ [foreach (1, 2, 3) as $x (0; select($x != 2) + 1)] ¦ [reduce (1, 2) as $x (0; empty)]
  [1 | until(. > 3; . + 1, . + 2)] ¦ [1 | while(. < 4, . == 1; . + 2)] ¦ [0 | recurse(. + 1, . + 2; . < 3)] ¦ [limit(5; 1 | repeat(. * 2, 0))]
  [path(recurse(.[]?; . != 2), until(type != "object"; .a), (.a | debug), foreach .[] as $x (0; 1; $x))] ¦ path(1) ¦ path(1 | .a) ¦ path(.a | [.][])
  path(. as $x | $x.a) ¦ path(.b | null | .c) ¦ path(.a | tostring) ¦ "\("\("a")" + ")")" ¦ @json "a\("b")", @sh "\(["a b", 1])"
  1e15 + 0, 1e16 + 0, 1.5e16 + 0, 1234e16 + 0, 1e-4 + 0, 1.5e-5 + 0, 1e9 * 1e9, 0 * -1, 1e30 % 7, infinite, -infinite, nan, 5e-324 * 1
  [nan < nan, nan > nan, nan == nan, [nan] == [nan], ([nan, 1, null] | sort)] ¦ ["ｚ", "😀", "a"] | sort, sort_by(.), unique, min
  [range(40) | . * 7 % 11 - 5] | sort, unique ¦ [1, 2, 3] as $ids | range(5), 2.0, "1", [1] | IN($ids[])
  "é😀a" | .[1:], .[:2], length, utf8bytelength, indices("a"), (@base64 | ., @base64d) ¦ "\u0000" | @sh, @html, ([.] | @csv, @tsv)
  ldexp(1; -1074), ldexp(3; 1023), (5e-324 | frexp, logb), fma(0.1; 10; -1), drem(7; 2), nextafter(0; -1), pow(10; -5, 22), (2.5, -0.5 | rint)`);

const INVALID = list(String.raw`
  1 == 1 == 1 ¦ .a = .b = 1 ¦ 1 + def f: 2; f ¦ {a: 1 as $x | $x} ¦ ..a ¦ def f: 1; ¦ . as $__loc__ | 1 ¦ . as {$k, ($k): $v} | 1 ¦ .[:] ¦ f() ¦ {(1): 2}
  {a b} ¦ {("a")} ¦ if 1 end ¦ try -"a" * 2 catch . ¦ reduce . as $x ($x; 1) ¦ (1 as $x | 2) | $x ¦ (def f: 1; 2) | f ¦ "a ¦ "\(1" ¦ 'a' ¦ .a. ¦ [1,] ¦ def if: 1; 2`);

const PATTERNS = list(String.raw`
  a.b ¦ ^b ¦ a$ ¦ (?m)^b ¦ (?m)a$ ¦ (?s)a.b ¦ b\Z ¦ b\z ¦ \Aa ¦ \w+ ¦ \W+ ¦ \d+ ¦ \D+ ¦ \s+ ¦ \S+ ¦ \h ¦ [\w-]+ ¦ [\w.-]+@ ¦ [^\W\d]+ ¦ [\s,]+ ¦ \ba ¦ a\b ¦ \Ba
  [[:alpha:]]+ ¦ [[:^digit:][:space:]]+ ¦ [[:upper:]] ¦ [[:punct:]]+ ¦ \p{L}+ ¦ \p{Han} ¦ \P{Alpha}+ ¦ \p{^Greek}a ¦ a{,2} ¦ a{1,2}+a ¦ a{2}? ¦ a{1,2}? ¦ a*+b ¦ (?>a+)b ¦ a+{2} ¦ a??b ¦ a{
  (?<n>a)(a) ¦ (a)\1 ¦ (?<x>a)\k<x> ¦ (?'x'a) ¦ (?<x>a)|(?<x>b) ¦ (a?)?b ¦ (a)??b ¦ \Qa.\E ¦ [a&&b] ¦ [[a]b] ¦ []a] ¦ [^]a]+ ¦ [a\]] ¦ [+--] ¦ a(?i)B ¦ (?i:A)b ¦ (?i)É ¦ (?-i)a
  (?x) a \  b # c ¦ a(?#x)b ¦ (?<=a)b ¦ (?<!a)b ¦ a(?!b) ¦ \x41|\x{1F600}|\t|\101 ¦ a\Kb ¦ \R ¦ a\Nb ¦ \X$ ¦ \((?:[^()]|\g<0>)*\) ¦ (a|b(?1)) ¦ \-\/\. ¦ } ¦ a|ab|aab ¦ 😀+
  [ ¦ * ¦ (?<a ¦ \ ¦ a{2,1} ¦ ) ¦ ( ¦ [b-a] ¦ \p{Foo} ¦ \1 ¦ (?z) ¦ [] ¦ \k<x> ¦ (?P<x>a) ¦ ^* ¦ (?<1>a) ¦ [\w-a] ¦ [a-\d] ¦ a{100001}`);
const SUBJECTS = ['a\nb', 'aab a.b A\r\nb\n', 'é٣_ É😀😀, αa a b', 'x-y.z@h (a(b)) {,2} a{ ]&-/.\t}$+', 'ba^a'];

const DATES = list(`
  1425599507.5, 0, -1.5, 951782400, 1104537600, 1e12, -1e12, 1e18, nan | try (gmtime, todate, (gmtime | mktime)) catch .
  1425599507, 1104537600, 1230508800 | strftime("%a %A %b %B %c|%C %d %D %e %F %g %G %h %H %I %j %k %l %m %M %n %p %P %r %R %S %t %T %u %U %V %w %W %x %X %y %Y %z %Z %% %-d %_m %^a %#b %010Y %5a %Ey %q %f %")
  [2015, 14, 40, 25, 61, 61.9], [2024], [1969, 11, 31, 23, 59, 59], [nan] | try (mktime, strftime("%c %j")) catch .
  "2015-03-05 x", "2015-03-05x", "2015-02-31", "2015-13-01", "15-3-5", " 2015- 3-05" | try strptime("%Y-%m-%d") catch .
  "10:20" | strptime("%H:%M") ¦ "2015" | strptime("%Y") ¦ "2015 100" | strptime("%Y %j") ¦ "Mon" | strptime("%a") ¦ "03" | strptime("%m")
  "+0200", "Z", "-02:30", "+02", "+2", "UTC" | "2015-03-05T10:00:00" + . | try strptime("%FT%T%z") catch .
  "5 mar 15 3pm UTC", "5 September 69 12AM x" | strptime("%d %b %y %I%p %Z") ¦ "2015 10 1" | strptime("%Y %U %w"), strptime("%Y %W %u")
  "20150305235147" | strptime("%Y%m%d%H%M%S") ¦ "Thu Mar  5 23:51:47 2015" | strptime("%c") ¦ "2015-03-05T23:51:47.5Z" | fromdate`);

describeWithProgram('jq', '1.8', 'beside jq', () => {
  test('the corners of the grammar', () => {
    const comments = ['1 # a \\\n + 1\n + 2', '1 # a \\\\\n + 1', '1 #\r\n + 1'];
    expect(disagreements([...VALID, ...comments].map((program) => [program, '{"a":{"b":2}}']))).toEqual([]);
  });

  test.each(INVALID)('%s is refused', (program) => {
    expect(spawnSync('jq', ['-n', program]).status).toBe(3);
    expect(() => compile(program)).toThrow(/line 1 column \d+$/);
  });

  test('patterns', () => {
    const search = (pattern, flags) => `.[] | [match(${quoted(pattern)}; "${flags}")]`;
    const cases = PATTERNS.flatMap((pattern) =>
      ['g', 'ix', 'gnp'].map((flags) => [search(pattern, flags), quoted(SUBJECTS)]),
    );
    const longest = ['a|aa|aab', 'a+?|b', 'a*?'].flatMap((pattern) =>
      ['l', 'gn'].map((flags) => [search(pattern, flags), '["aab", "baa"]']),
    );
    expect(disagreements([...cases, ...longest])).toEqual([]);
  });

  test('dates', () => expect(disagreements(DATES.map((program) => [program]))).toEqual([]));

  test.each(['UTC', 'America/New_York', 'Europe/Berlin', 'Asia/Kolkata'])('local time in %s', (zone) => {
    vi.stubEnv('TZ', zone);
    onTestFinished(() => vi.unstubAllEnvs());
    const program =
      '1425599507.5, 1435677542 | localtime, (., localtime | strflocaltime("%F %T %z %Z %s")), (floor | tostring | strptime("%s"))';
    expect(disagreements([[program]])).toEqual([]);
  });

  test('what fromjson makes of damaged texts', () => {
    const { input, pick } = jqGenerator(SEED);
    const pieces = [...'[]{}:,"\\ \n\t\'tx-+.', 'nan', '01', '\\u12', 'é', ''];
    const damaged = () =>
      [...input(pick([0, 1, 2]))]
        .map((char) => (pick([...'1234567']) === '1' ? pick(pieces) + pick([char, '']) : char))
        .join('');
    expect(
      disagreements(
        Array.from({ length: scaled(20_000) }, () => ['fromjson | walk(numbers + 0 // .)', quoted(damaged())]),
      ),
    ).toEqual([]);
  });
});
