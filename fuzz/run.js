// npm run fuzz [-- TARGET,TARGET|all [SECONDS]]
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { createInstrumenter } from 'istanbul-lib-instrument';
import { nodeAliases } from '../scripts/entries.js';
import { fuzz } from './engine.js';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const TARGETS = [
  'decoder',
  'tape',
  'runs',
  'scanner',
  'sequence',
  'jsonc',
  'jsonpath',
  'editor',
  'formatter',
  'coder',
  'literalEval',
  'calls',
  'query',
  'jq',
  'partial',
];
const [chosen = 'all', seconds = '300'] = process.argv.slice(2);
if (chosen !== 'all' && !chosen.split(',').every((name) => TARGETS.includes(name)))
  throw new Error(`The targets are: ${TARGETS.join(', ')}`);

const GOLDEN = here('../test/golden');
const JSON_SEEDS = [
  '{"a": [1, -0, 2.50, 1e-7, 12345678901234567890, 12345678901234567891, NaN], "7": {"a": null, "a": true}}',
  '["\\ud83d\\ude00\\n\\/", "é😀 and a string that is long enough for the fast path", -65.613616999999977]',
  Buffer.from('\ufeff[{"a":\r\n false}]', 'utf16le'),
];
const COMMENTED = '// é😀\n{"a": [1.0, /* b */ "//", {},], // c\r\n\n  /* d\n */ "e": {"f": [[2]]},\n}';
const SEEDS = {
  sequence: [...JSON_SEEDS, '{"n":1}{"n":2}\n[\n 3\n] 4 "a"true', '\x1e{"n":1}\n\x1e[2,\x1e3\n\x1e"a"\n', COMMENTED],
  jsonc: [COMMENTED, '[1,] // a\n"b\n2 /* c'],
  editor: [`${COMMENTED}\0{"e": {"g": [[2], 1]}, "a": [{}, 2, "//"]}`, '[ 1 // a\n, [2]\n, 3 /**/ ]\0[3, [[2]], 1, 4]'],
  jsonpath: [
    "$..[?@.a > 1 && match(@.b, 'x(y|[^z]){1,2}.*') || !(@[-1] == null)]['a', 1:-1:2]",
    '$.a[-2:, ?length(@) <= count(@..*) || search(value(@.*), @.b)]..*',
    '$.*[?@[::-1]].b',
  ].map(
    (path) => `${path}\n{"a": [{"a": 2, "b": "xy\\u00e9"}, [1, [], null], {"b": "\\\\p{L}+$", "a": 1e400}], "b": {}}`,
  ),
  coder: [
    ...readdirSync(GOLDEN, { recursive: true })
      .filter((name) => name.endsWith('.json'))
      .flatMap((name) =>
        readFileSync(join(GOLDEN, name), 'utf8')
          .replace(/^\[\n|\n\]\n$/g, '')
          .split(',\n'),
      ),
    '{"__SharedTable__": [{"__Ref__": 2}, {"__Shared__": [1, [{"__Ref__": 2}]]}, {"__Shared__": [2, {"a": {"__Ref__": 1}}]}]}',
  ],
  literalEval: [
    "{'a': (1, -0x_f, 1_0.e3, None), (True, b'\\x00'): {1, 1.0}, \"\\u00e9\" r'\\n': set()}  # note",
    "'''a\r\n''', [nan, -(inf)],",
  ],
};
const WORDS = [
  'true',
  'false',
  'null',
  'NaN',
  '-Infinity',
  '-0.0',
  'e+308',
  '9007199254740993',
  '__proto__',
  'constructor',
  'toJSON',
  '\\ud800',
  '\\udc00',
];
const TAGS = ['Ref', 'Shared', 'Escape', 'Hole', 'RefId', 'Map', 'Set', 'Error', 'SharedTable', 'DOMException'].map(
  (name) => `{"__${name}__":`,
);

const PUNCTUATION = [
  ...'{}[](),:"\'\\ \n',
  '\\u',
  '//',
  '/*',
  '*/',
  '\x1e',
  '"a":',
  '[]',
  '{}',
  ',0',
  '<think>',
  '</think>',
  '```',
];
const words = [...WORDS, ...TAGS, ...PUNCTUATION].map((word) => Buffer.from(word));

const file = here('work/targets.cjs');
// The command needs `import.meta` only to start a thread, which no target does.
const logOverride = { 'empty-import-meta': 'silent' };
const entryPoints = [here('targets.js')];
buildSync({ entryPoints, outfile: file, bundle: true, platform: 'node', alias: nodeAliases, logOverride });
writeFileSync(file, createInstrumenter().instrumentSync(readFileSync(file, 'utf8'), file));
const targets = createRequire(import.meta.url)(file);
const counters = Object.values(globalThis.__coverage__[file].b);

// A target in a file of its own has its seeds there.
Object.assign(SEEDS, {
  calls: targets.CALLS_SEEDS,
  query: targets.QUERY_SEEDS,
  jq: targets.JQ_SEEDS,
  partial: targets.PARTIAL_SEEDS,
});

for (const name of chosen === 'all' ? TARGETS : chosen.split(',')) {
  const seeds = (SEEDS[name] ?? JSON_SEEDS).map((seed) => Buffer.concat([Buffer.of(0, 1), Buffer.from(seed)]));
  const { runs, corpus, branches, finding } = fuzz(targets[name], { seeds, words, counters, seconds });
  console.log(`${name}: ${runs} runs, ${corpus} inputs kept, ${branches} branches reached`);
  if (!finding) continue;
  const { input, error } = finding;
  console.log(`Found, with options ${input[0]} and ${input[1]}: ${JSON.stringify(`${input.subarray(2)}`)}`);
  console.log(`In hexadecimal: ${input.toString('hex')}\n${error.stack}`);
  process.exitCode = 1;
}
