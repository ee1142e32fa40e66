// The input is a jq program. Compiling, analysing and running it may throw only a JqError, and a mistake must have a place.
import assert from 'node:assert/strict';
import { analyse, compile, splitAtIteration } from '../src/jq/engine.js';
import { JqError, jq as library } from '../src/jq/index.js';

export const JQ_SEEDS = [
  'def f($a; g): if $a > 0 then g | f($a - 1; g) elif . then .. else empty end; [limit(3; f(2; .a?))] # note \\\n more',
  '. as {a: [$x, {$b}], "c\\(1)": $y, ("d"): $z} ?// [$x] | {$x, $__loc__, @base64 "k\\(.)": -1.5e3, (.s): ."a".[1:]?}',
  'reduce .a[] as $n ({}; .[$n | tostring] += [$n]) | foreach (1, 2) as $i (0; . * $i % 7; [., $i]) | tojson | fromjson',
  'label $out | try (.a[0] |= . // 1, del(.s, .a[-1:]), break $out) catch @json "\\u00e9\\n\\(.)" | . and 1 or null',
  '.s | test("(?<x>a+)[^b-d\\\\d]{1,2}+\\\\k<x>|(?i:É)$"; "xg"), gsub("\\\\b(?=.)"; "-"), [splits(", *")], ascii_downcase',
  '86400 | strftime("%F %-d %Z") | strptime("%Y-%m-%d %e %Z") | mktime | todate, pow(.; 2), tgamma, 1e1000, 12345678901234567890 * 3',
  '[paths], to_entries, tostream, (.a | sort_by(.), group_by(type), flatten, @sh), walk(.), getpath(["a", 1]), $ENV.x, $ARGS',
];

const VALUE = { a: [1, { b: 2.5 }, null, [2n ** 64n]], s: 'aab, É😀', '': {} };

export function jq(data) {
  const text = Buffer.from(data.subarray(2)).toString();
  let program;
  try {
    program = library(text, { maxSteps: 2000, maxDepth: 200, exact: Boolean(data[0] & 1), inputs: [1] });
  } catch (error) {
    if (!(error instanceof JqError)) throw error;
    assert.ok(error.pos >= 0 && error.pos + error.length <= text.length, error.message);
    return;
  }
  const compiled = compile(text);
  const split = splitAtIteration(compiled.tree);
  analyse(compiled.tree);
  if (split) compiled.withTree(split.each);
  try {
    program.run(VALUE);
  } catch (error) {
    if (!(error instanceof JqError)) throw error;
  }
}
