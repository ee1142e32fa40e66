// Rolldown plugins for the command. For a small file, most of its time goes into reading and parsing its own code.
import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * What a small file on its way to standard output does not need. Each may export only types, functions, classes to `new`,
 * const enums and numbers.
 */
const LAZY_MODULES = [
  'format/filters',
  'format/indent-marks',
  'format/portable-formatter',
  'cli/input/transforms',
  'cli/path-argument',
  'core/display-width',
  'core/suggest',
  'decode/charset/codecs',
  'decode/charset/text-reader',
  'decode/hints',
  'decode/loads',
  'decode/tape/tape',
  'io/node/compression/decompress',
  'io/node/file-sink',
  'io/write/targets',
  'jq/builtins/dates/dates',
  'jq/builtins/from-json',
  'jq/builtins/regex/matching',
  'jq/builtins/regex/oniguruma',
  'jq/builtins/special-functions',
  'jq/evaluate/deep',
  'jq/pipeline/pruner',
  'jq/pipeline/readers',
  'jq/values/fast-to-json',
  'kernel/binaries/reader',
  'jsonpath/parser',
  'query/output/rows',
  'query/output/table',
  'stream/jsonc-filter',
  'stream/scan/match-list',
  'stream/split/query-splitter',
].map((name) => fileURLToPath(new URL(`../src/${name}.ts`, import.meta.url)));
const stale = LAZY_MODULES.filter((path) => !existsSync(path));
if (stale.length > 0) throw new Error(`No such module to load lazily: ${stale.join(', ')}`);
const NAMES = new Set(LAZY_MODULES.map((path) => basename(path, '.ts')));

const STUB = '\0on-demand:';
const EXPORTED_FUNCTION = /^export (?:function\*? (\w+)|const (\w+) = \()/gm;
const EXPORTED_CLASS = /^export class (\w+)/gm;
const EXPORTED_CONSTANT = /^export const (?:enum \w+ \{.*?^\}|\w+ = \d+;)/gms;
/** How Rolldown writes the `import()` of a stub in CommonJS. */
const LOADING = /LOAD_NOW\(Promise\.resolve\(\)\.then\(\(\) => (require\("[^"]+"\))\)\)/g;

/** Puts each of those modules in a file of its own, which is loaded at the first call. */
export const loadedOnDemand = () => ({
  name: 'loaded-on-demand',
  async resolveId(source, importer) {
    const mayBeOne = source.startsWith('#') || NAMES.has(basename(source, '.js'));
    if (!mayBeOne || !importer || importer.startsWith(STUB)) return null;
    const { id } = (await this.resolve(source, importer)) ?? {};
    return LAZY_MODULES.includes(id) ? STUB + id : null;
  },
  load(id) {
    if (!id.startsWith(STUB)) return null;
    const path = id.slice(STUB.length);
    const source = readFileSync(path, 'utf8');
    const classes = [...source.matchAll(EXPORTED_CLASS)].map((match) => match[1]);
    const declared = [...source.matchAll(EXPORTED_FUNCTION)].map((match) => match[1] ?? match[2]);
    // A function with overloads is declared several times.
    const names = [...new Set(declared)];
    return `let loaded;
      ${source.match(EXPORTED_CONSTANT)?.join('\n') ?? ''}
      const load = () => (loaded ??= LOAD_NOW(import(${JSON.stringify(path)})));
      ${names.map((name) => `export const ${name} = (...values) => load().${name}(...values);`).join('\n')}
      ${classes.map((name) => `export function ${name}(...values) { return new (load().${name})(...values); }`).join('\n')}`;
  },
  // Only `import()` makes Rolldown split a file off, but these callers cannot wait.
  renderChunk(code) {
    const result = code.replace(LOADING, '$1');
    if (result.includes('LOAD_NOW')) throw new Error('Rolldown now writes import() in another way');
    return result;
  },
});
