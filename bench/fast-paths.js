// node bench/fast-paths.js [name...]   what each fast path gains: a job's time without it, over the time with it
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { nodeAliases } from '../scripts/entries.js';
import { dismissRivals, raceApart, rival, serve } from './apart.js';
import { corpus, ELEMENTS, extras, many } from './inputs.js';
import { logLine } from './log-files.js';
import { flatten } from './measure.js';
import { here, scratch } from './processes.js';
import { ratioOf, table } from './report.js';

const texts = Object.fromEntries([...corpus(), ...extras()]);
const { twitter = texts.nested, canada = texts.coordinates, 'gsoc-2018': prose = texts.prose } = texts;
const { github_events: events = texts.nested, records, message } = texts;
const separators = [',', ':'];

/** A job takes the library, and returns what is timed. */
function given(makeInput, work) {
  return (library) => {
    const input = makeInput();
    return () => work(library, input);
  };
}
const reading = (text, options) =>
  given(
    () => text,
    ({ loads }, input) => loads(input, options),
  );
const writing = (text, options) =>
  given(
    () => JSON.parse(text),
    ({ dumps }, value) => flatten(dumps(value, options)),
  );
const streaming = (path) =>
  given(
    () => Buffer.from(`[${many(20_000, ELEMENTS.records)}]`),
    async ({ items }, bytes) => {
      let last;
      for await (last of items(bytes, path));
      return last;
    },
  );
function afterCollection(job) {
  return (library) => {
    const action = job(library);
    return Object.assign(() => action(), { before: globalThis.gc });
  };
}

const log = () => Buffer.from(many(5000, logLine).join(''));
const querying = (...words) => given(log, ({ query }, bytes) => query(bytes, words).output);
const running = (program) => given(log, ({ jq }, bytes) => jq(program, bytes).output);

const NO_KERNEL = { noKernel: true };
/** For each: its file, what its functions return to decline, a job that it is for, and the job's name. */
const PATHS = {
  kernel: ['kernel/kernel', { borrowKernel: undefined }, reading(Buffer.from(twitter)), '`loads` of twitter, as bytes'],
  'native reading': [
    'decode/fast-native',
    { fastNativeParse: undefined },
    reading(events),
    '`loads` of github_events',
    NO_KERNEL,
  ],
  'reading strings': [
    'decode/fast-string',
    { fastString: undefined },
    reading(prose, { exact: true }),
    'gsoc-2018 with `exact`',
    NO_KERNEL,
  ],
  'reading keys': [
    'decode/fast-string',
    { fastKey: undefined },
    reading(twitter, { duplicateKeys: 'error' }),
    'twitter with `duplicateKeys`',
    NO_KERNEL,
  ],
  'reading floats': [
    'decode/fast-float',
    { fastFloat: NaN },
    reading(canada, { exact: true }),
    'canada with `exact`',
    NO_KERNEL,
  ],
  'joined items': [
    'stream/fast-joined',
    { fastDecodeJoined: undefined },
    streaming('$[*].id'),
    '`items`, one field',
    NO_KERNEL,
  ],
  'ready items': ['io/read/fast-next', { withFastNext: 'generator' }, streaming('$[*].*'), '`items`, every field'],
  'native writing': [
    'encode/fast-native',
    { stringifyIfSame: undefined },
    writing(records, { separators, ensureAscii: false }),
    'compact records, unescaped',
  ],
  'writing kernel': ['encode/kernel/borrow', { borrowWalker: undefined }, writing(twitter), '`dumps` of twitter'],
  'small values': [
    'encode/fast-small',
    { fastSmallText: undefined },
    writing(message),
    '`dumps` of a message',
    NO_KERNEL,
  ],
  'writing keys': ['encode/fast-keys', { get: undefined }, writing(twitter), '`dumps` of twitter'],
  'sorting keys': [
    'encode/fast-order',
    { orderOf: 'sortedOrder(keys)' },
    writing(twitter, { sortKeys: true }),
    'twitter with `sortKeys`',
  ],
  'writing strings': ['encode/fast-string', { fastPutChars: 0 }, writing(prose), '`dumps` of gsoc-2018', NO_KERNEL],
  'writing numbers': [
    'encode/fast-number',
    { fastWriteNumber: false },
    writing(canada),
    '`dumps` of canada',
    NO_KERNEL,
  ],
  'idle instances': [
    'core/fast-paths',
    { keepOptimised: undefined },
    afterCollection(writing(records)),
    '`dumps` of records, after a full collection',
    NO_KERNEL,
  ],
  'native stringify': [
    'compat/fast-native',
    { isData: false },
    given(
      () => JSON.parse(twitter),
      ({ stringify }, value) => flatten(stringify(value)),
    ),
    '`stringify` of twitter',
  ],
  'simple revivers': [
    'compat/fast-revive',
    { fastReviveApplies: false },
    ({ parse }) =>
      () =>
        parse(twitter, (_, value) => value),
    '`parse` of twitter with a reviver',
  ],
  dates: [
    'coder/codecs/fast-dates',
    { fastEncodeDate: undefined, fastDecodeDate: undefined },
    given(
      () => JSON.parse(records).map((row) => ({ ...row, at: new Date(row.id * 1e8) })),
      ({ coder }, rows) => coder.loads(coder.dumps(rows)),
    ),
    '`Coder`, records with a Date',
  ],
  'query kernel': [
    'query/input/kernel-matcher',
    { borrowInstance: undefined },
    querying('.user.name'),
    '`query` of one field',
  ],
  'filter in the kernel': [
    'query/kernel-filter',
    { stepsOf: '[[Test.Unknown]]' },
    querying('.', '--count', '--where', '@.level == "error" && @.response.ms > 100'),
    '`query --where`',
  ],
  'editing text': ['jq/analysis/edits', { readsToEdit: undefined }, running('del(.user.email)'), '`jq` with `del`'],
  'first condition': [
    'jq/analysis/edits',
    { firstCondition: undefined },
    running('select(.level == "error") | {id, user, request}'),
    '`jq` with `select`',
  ],
};

const ENTRY = `export * from './index.ts'; export * from './compat/index.ts'; export * from './coder/index.ts';
  export * from '../test/support/query.ts';`;

/** Builds the source with each function of `results` made to return at once, and loads that. */
async function libraryWithout(file, results) {
  const path = here(`../src/${file}.ts`);
  const contents = Object.entries(results).reduce(
    (source, [name, result]) => {
      const start = new RegExp(`^(?:(?:export )?function |  )${name}\\(.*\\{$`, 'm');
      assert.match(source, start);
      return source.replace(start, `$& return ${result};`);
    },
    readFileSync(path, 'utf8'),
  );
  const load = (module) => (module.path === path ? { contents, loader: 'ts' } : undefined);
  const outfile = scratch('library.mjs');
  await build({
    stdin: { contents: ENTRY, resolveDir: here('../src') },
    plugins: [{ name: 'without', setup: ({ onLoad }) => onLoad({ filter: /\.ts$/ }, load) }],
    ...{ outfile, bundle: true, format: 'esm', platform: 'node', alias: nodeAliases, logLevel: 'error' },
  });
  return import(pathToFileURL(outfile));
}

if (rival) {
  const [side, name] = rival.split(': ');
  const [file, results, job, , { noKernel } = {}] = PATHS[name];
  if (noKernel) delete globalThis.WebAssembly;
  const library = await libraryWithout(file, side === 'with' ? {} : results);
  const action = job(library);
  const answer = library.dumps(await action());
  serve(() => ({ action, answer }));
} else {
  const rows = [];
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PATHS)) {
    const [file, , , title, { noKernel } = {}] = PATHS[name];
    const [pyjson, without] = Object.values(await raceApart([`with: ${name}`, `without: ${name}`], name));
    dismissRivals();
    rows.push([
      name,
      `\`${file}.ts\``,
      `${title}${noKernel ? ', without the kernel' : ''}`,
      ratioOf({ pyjson, without }, 'without').toFixed(2),
    ]);
  }
  console.log(table(['fast path', 'in', 'job', 'times as long without it'], rows));
}
