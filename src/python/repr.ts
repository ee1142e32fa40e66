import { Float, isInteger, RawNumber, spellFloat } from '../core/numbers.js';
import { checkOptions, DEFAULT_MAX_DEPTH, LIMIT } from '../core/options.js';
import type { Path } from '../core/paths.js';
import { isMap, isPlainObject, tagOf, typeName } from '../core/values.js';
import { append } from '../encode/output.js';
import { Refusal, tooDeep } from '../encode/refusals.js';

/** The options of `repr`. */
export interface ReprOptions {
  /** How deep containers may nest. Default 1,000. */
  maxDepth?: number;
}

const NAMED_ESCAPES: Record<string, string> = { '\t': '\\t', '\n': '\\n', '\r': '\\r', '\\': '\\\\', "'": "\\'" };
/** What `str.isprintable` denies, and the two characters that may need a backslash. */
const STRING_SPECIALS = /[\p{C}\\']|(?! )\p{Z}/gu;
const BYTES_SPECIALS = /[^ -~]|[\\']/g;

function quote(text: string, specials: RegExp): string {
  const mark = text.includes("'") && !text.includes('"') ? '"' : "'";
  const body = text.replace(specials, (char) => {
    if (char === "'" && mark === '"') return char;
    const hex = (char.codePointAt(0) as number).toString(16);
    const [letter, digits] = hex.length <= 2 ? ['x', 2] : hex.length <= 4 ? ['u', 4] : ['U', 8];
    return NAMED_ESCAPES[char] ?? `\\${letter}${hex.padStart(digits, '0')}`;
  });
  return mark + body + mark;
}

const floatRepr = (value: number): string => spellFloat(value).replace('Infinity', 'inf').replace('NaN', 'nan');

function scalarRepr(value: unknown): string | undefined {
  if (typeof value === 'string') return quote(value, STRING_SPECIALS);
  if (typeof value === 'number') return isInteger(value) ? `${value}` : floatRepr(value);
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (value === null) return 'None';
  if (value instanceof Float) return floatRepr(value.value);
  if (typeof value === 'bigint' || value instanceof RawNumber) return `${value}`;
  if (tagOf(value) !== 'Uint8Array') return undefined;
  return `b${quote(Array.from(value as Uint8Array, (byte) => String.fromCharCode(byte)).join(''), BYTES_SPECIALS)}`;
}

/** A value that is yet to be written, and the text that comes before it. */
type Part = [before: string, value: unknown, key: string | number, isKey: boolean];

interface Container {
  readonly value: unknown;
  readonly open: string;
  readonly close: string;
  readonly parts: Part[];
  index: number;
}

const separator = (index: number): string => (index > 0 ? ', ' : '');

/** In a key or a set, an array is a tuple, since a list cannot be there. */
function containerOf(value: unknown, isKey: boolean): Container | Refusal {
  const make = (open: string, parts: Part[], close: string): Container => ({ value, open, close, parts, index: 0 });
  if (Array.isArray(value)) {
    const parts = Array.from(value, (element, i): Part => [separator(i), element, i, isKey]);
    return isKey ? make('(', parts, parts.length === 1 ? ',)' : ')') : make('[', parts, ']');
  }
  const isSet = tagOf(value) === 'Set';
  if (!isSet && !isMap(value) && !(typeof value === 'object' && isPlainObject(value as object))) {
    return new Refusal(`Object of type ${typeName(value)} has no Python literal`, 'not-serializable');
  }
  if (isKey)
    return new Refusal(`Object of type ${typeName(value)} cannot be a dict key or a set element`, 'invalid-key');
  if (isSet) {
    const parts = Array.from(value as Set<unknown>, (element, i): Part => [separator(i), element, i, true]);
    return parts.length > 0 ? make('{', parts, '}') : make('set(', parts, ')');
  }
  const entries = (isMap(value) ? [...value] : Object.entries(value as object)).filter(
    ([, member]) => member !== undefined,
  );
  const parts = entries.flatMap(([key, member], i): Part[] => {
    const segment = typeof key === 'string' ? key : (scalarRepr(key) ?? i);
    return [
      [separator(i), key, segment, true],
      [': ', member, segment, false],
    ];
  });
  return make('{', parts, '}');
}

/**
 * Writes what Python's `repr` writes for the same value. `literalEval` reads it back.
 * @throws JSONEncodeError for a value that has no Python literal.
 * @example repr({ ok: true, tags: new Set(['a']) }) // "{'ok': True, 'tags': {'a'}}"
 */
export function repr(value: unknown, options: ReprOptions = {}): string {
  checkOptions(options, { maxDepth: LIMIT });
  const maxDepth = options.maxDepth ?? DEFAULT_MAX_DEPTH;
  const stack: Container[] = [{ value: undefined, open: '', close: '', parts: [['', value, 0, false]], index: 0 }];
  const open = new Set<unknown>();
  const path = (): Path => stack.slice(1).map(({ parts, index }) => parts[index - 1][2]);
  let text = '';
  while (stack.length > 0) {
    const parent = stack[stack.length - 1];
    if (parent.index === parent.parts.length) {
      open.delete(stack.pop()?.value);
      text = append(text, parent.close);
      continue;
    }
    const [before, part, , isKey] = parent.parts[parent.index++];
    // Python marks a cycle and goes on.
    let piece = open.has(part) ? (Array.isArray(part) ? '[...]' : '{...}') : scalarRepr(part);
    if (piece === undefined) {
      const container = containerOf(part, isKey);
      if (container instanceof Refusal) throw container.at(path());
      if (stack.length > maxDepth) throw tooDeep(maxDepth).at(path());
      stack.push(container);
      open.add(part);
      piece = container.open;
    }
    text = append(text, before + piece);
  }
  return text;
}
