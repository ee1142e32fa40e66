// Every later release must keep what is pinned here and in types/api.ts. Add to it; never take away.
import { copyFileSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pyjson, typeCheck } from './support/command.js';
import { ROOT, scratchFolders } from './support/data.js';

const folder = scratchFolders();
const words = (text) => text.trim().split(/\s+/).sort();

test.each([
  [
    'index',
    `dumps loads dump load dumpSync loadSync items loadLines loadAll dumpLines dumpStream asObject JSONEncoder JSONDecoder
     JSONDecodeError JSONEncodeError JSONValidationError float Float RawNumber toPlain`,
    `JSONValue ExactJSONValue Decoded Path Item ItemsOptions Source SyncSource Target SyncTarget StandardSchema ValidationIssue
     DecodeErrorCode EncodeErrorCode DecodeOptions DecoderOptions EncodeOptions EncoderOptions
     LoadOptions LoadLinesOptions DumpOptions DumpLinesOptions`,
  ],
  ['coder/index', 'Coder coder', 'Codec ClassOptions CoderOptions CoderCallOptions'],
  ['compat/index', 'canonicalize parse stringify', 'Replacer Reviver ReviverContext'],
  ['edit/index', 'edit editFile renameKey', 'Change EditOptions EditFileOptions'],
  ['partial/index', 'extract extractAll loadPartial loadsPartial', 'DeepPartial PartialOptions LoadPartialOptions'],
  ['jq/index', 'jq JqError', 'JqErrorCode JqOptions JqProgram'],
  ['patch/index', 'equal diff applyPatch mergePatch PatchError', 'Operation DiffOptions'],
  ['python/index', 'literalEval repr', 'PythonValue LiteralEvalOptions ReprOptions'],
  ['schema/index', 'jsonSchema', 'JSONSchema JSONSchemaOptions'],
])('the names of %s', async (entry, values, types) => {
  expect(Object.keys(await import(join(ROOT, `dist/${entry}.js`))).sort()).toEqual(words(values));
  const lists = [...readFileSync(join(ROOT, `dist/${entry}.d.ts`), 'utf8').matchAll(/\{(.*?)\}/gs)].map(
    (match) => match[1],
  );
  expect(words(lists.join(' ').replace(/\btype\b|,/g, ' '))).toEqual(words(`${values} ${types}`));
});

const LIMITS = '--no-allow-nan --encoding --max-depth --max-int-digits --max-bytes --help';
const INPUT = `${LIMITS} --json-lines --json-stream --skip-invalid --from --schema --ref`;
const LAYOUT = '--indent --tab --no-indent --compact --width --sort-keys --raw-output';

test.each([
  [[], `${INPUT} ${LAYOUT} --no-ensure-ascii --raw-numbers --select --check --required --version --in-place --paths`],
  [['query'], `${INPUT} ${LAYOUT} --where --fields --to --limit --count --with-paths --output`],
  [
    ['jq'],
    `${INPUT} --null-input --slurp --raw-input --stream --seq --raw-output --join-output --raw-output0 --ascii-output
     --sort-keys --color-output --monochrome-output --unbuffered --exit-status --from-file --arg --argjson --slurpfile
     --rawfile --args --jsonargs --compact-output --tab --indent --to --output --in-place`,
  ],
  [['set'], `${LIMITS} --width`],
  [['delete'], LIMITS],
  [['patch'], `${LIMITS} --width`],
  [['diff'], `${INPUT} --key --ignore --to`],
])('the flags of pyjson %j', (verb, flags) => {
  const listed = pyjson([...verb, '--help']).stdout.match(/(?<=^ {2}(?:-\w(?: \w+)?, )?)--[a-z0-]+/gm);
  expect(listed.sort()).toEqual(words(flags));
});

test.each([
  ['api.ts', { lib: ['es2022', 'dom'] }],
  ['node.ts', { lib: ['es2022'], types: ['node'], skipLibCheck: true }],
])('the types, as %s uses them', (name, options) => {
  const cwd = folder();
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/pyjson'), 'junction');
  for (const linked of ['@types', 'zod', 'valibot', 'arktype'])
    symlinkSync(join(ROOT, 'node_modules', linked), join(cwd, 'node_modules', linked), 'junction');
  copyFileSync(join(ROOT, 'test/types', name), join(cwd, 'user.mts'));
  expect(typeCheck(cwd, 'user.mts', options)).toBe('');
});
