// `pyjson set PATH VALUE FILE`
import { JSONDecodeError } from '../../core/errors.js';
import { RawNumber } from '../../core/numbers.js';
import { formatKey, shorten } from '../../core/paths.js';
import { defineMember, type Members } from '../../core/values.js';
import { parseText } from '../../decode/engine.js';
import { decodeSettings } from '../../decode/options.js';
import type { Change } from '../../edit/edit.js';
import type { Location } from '../../jsonpath/evaluate.js';
import { isKey, type Key, type Query } from '../../jsonpath/query.js';
import { UsageError } from '../flags.js';
import { READING_FLAGS } from '../input/flags.js';
import { parsePathArgument } from '../path-argument.js';
import { shellWord } from '../shell.js';
import type { Verb } from '../verb.js';
import { applyChange, asJqCall, checkOperands, FILE_HELP, type Options, WIDTH } from './apply.js';
import { locate, pathOf } from '../../edit/by-path.js';

const asWritten = (text: string): RawNumber => new RawNumber(text);

/** The cause is nearly always that the shell took the quotes. */
function explain(text: string, { message, code }: JSONDecodeError): string {
  if (/^\s*[[{"]/.test(text)) {
    const hint = `Keys and strings need double quotes, inside the shell's own, as in '{"a": ["b", 1]}'`;
    return code === 'syntax' || code === 'truncated' ? `${message}\nhint: ${hint}` : message;
  }
  const keywords = /^(?:true|false|null|none)$/i.test(text) ? 'Write true, false or null in lower case. ' : '';
  const hint = `${keywords}A string needs double quotes, inside the shell's own: ${shellWord(JSON.stringify(text))}`;
  return `${shorten(text) || 'it is empty'}\nhint: ${hint}`;
}

/** Reads VALUE so that its numbers keep their spelling and its objects their order. @throws UsageError */
function parseValue(text: string, { decode }: Options): Change<unknown> {
  const settings = decodeSettings({
    maxDepth: decode.maxDepth,
    exact: true,
    allowNan: false,
    parseInt: asWritten,
    parseFloat: asWritten,
  });
  try {
    return parseText(text, settings) as Change<unknown>;
  } catch (error) {
    if (!(error instanceof JSONDecodeError)) throw error;
    throw new UsageError(`VALUE is not JSON: ${explain(text, error)}`);
  }
}

function kindOf(value: unknown): string {
  if (value === null) return 'null';
  if (typeof value === 'object') return Array.isArray(value) ? 'an array' : 'an object';
  return typeof value === 'bigint' ? 'a number' : `a ${typeof value}`;
}

/** The member at `key`, whose value is undefined if it can be added. @throws Error if it cannot. */
function memberOf(parent: Location, key: Key): Location {
  const { value } = parent;
  const failure = (reason: string): Error => {
    const path = pathOf(parent);
    return new Error(`cannot set ${path}${typeof key === 'number' ? `[${key}]` : formatKey(key)}: ${path} ${reason}`);
  };
  const needed = typeof key === 'number' ? 'an array' : 'an object';
  if (value === undefined && typeof key === 'number') throw failure('does not exist. Set it to an array first');
  if (value === undefined) return { parent, key, value };
  if (kindOf(value) !== needed) throw failure(`is ${kindOf(value)}, not ${needed}`);
  if (typeof key === 'string')
    return { parent, key, value: Object.hasOwn(value as Members, key) ? (value as Members)[key] : undefined };
  const array = value as unknown[];
  if (key > array.length || key < -array.length) throw failure(`has a length of ${array.length}`);
  return { parent, key: key < 0 ? array.length + key : key, value: array.at(key) };
}

/** Sets a member, and makes the objects above it that are missing. */
function assign(location: Location, value: unknown): void {
  let [at, member] = [location, value];
  for (; at.parent && at.parent.value === undefined; at = at.parent) member = new Map([[at.key, member]]);
  const container = at.parent?.value as Members;
  if (Object.hasOwn(container, at.key as Key)) container[at.key as Key] = member;
  else defineMember(container, `${at.key}`, member);
}

/** The names and indexes at the end of `query` may be new. What comes before them must match. */
function setAll(root: unknown, query: Query, value: unknown, path: string): void {
  const searched =
    1 +
    query.findLastIndex(({ selectors, isDescendant }) => isDescendant || selectors.length > 1 || !isKey(selectors[0]));
  const keys = query.slice(searched).map(({ selectors }) => selectors[0] as Key);
  const locations = locate(root, query.slice(0, searched)).map((start) => keys.reduce(memberOf, start));
  if (locations.length === 0) throw new Error(`no match for ${path}`);
  for (const location of locations) assign(location, value);
}

export const SET: Verb<Options> = {
  syntax: {
    usage: 'usage: pyjson set [options] PATH VALUE FILE',
    intro: `Sets what PATH selects to VALUE, which is JSON, and creates missing parent objects.
PATH is spelled as for pyjson query.

${FILE_HELP}`,
    sections: [['options', [WIDTH, ...READING_FLAGS]]],
    exclusive: [],
    operands: /^-[\dI]/,
    outro: `examples:
  pyjson set .compilerOptions.strict true tsconfig.json
  pyjson set .version '"2.0.0"' package.json`,
  },
  defaults: () => ({ decode: {} }),
  asJq: (args, operands) => asJqCall(`(${operands[0]}) = ${operands[1]}`, args, operands),
  run(options, operands) {
    checkOperands(operands, ['PATH', 'VALUE', 'FILE']);
    const [path, text, file] = operands;
    const query = parsePathArgument(path);
    const value = parseValue(text, options);
    return applyChange(file, query.length === 0 ? value : (root: unknown) => setAll(root, query, value, path), options);
  },
};
