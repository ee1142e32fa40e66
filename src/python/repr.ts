import { Float, RawNumber, spellFloat, writesAsInteger } from '../core/numbers.js';
import { checkOptions, DEFAULT_MAX_DEPTH, LIMIT } from '../core/options.js';
import type { Path } from '../core/paths.js';
import { isMap, isPlainObject, type Members, tagOf, typeName } from '../core/values.js';
import { depthRefusal, notSerializable, Refusal } from '../encode/refusals.js';
import { rewrite, TextBuilder } from './text-builder.js';

/** The options of `repr`. */
export interface ReprOptions {
  /** How deep containers may nest. Default 1,000. */
  maxDepth?: number;
}

const NAMED_ESCAPES: Record<string, string> = { '\t': '\\t', '\n': '\\n', '\r': '\\r', '\\': '\\\\', "'": "\\'" };
/** What `str.isprintable` rejects, and the two characters that may need a backslash. */
const STRING_SPECIALS = /[\p{C}\\']|(?! )\p{Z}/gu;
const BYTES_SPECIALS = /[^ -~]|[\\']/g;

function quote(text: string, specials: RegExp): string {
  const quoteMark = text.includes("'") && !text.includes('"') ? '"' : "'";
  const body = rewrite(text, specials, (char) => {
    if (char === "'" && quoteMark === '"') return char;
    const hex = (char.codePointAt(0) as number).toString(16);
    const [letter, digits] = hex.length <= 2 ? ['x', 2] : hex.length <= 4 ? ['u', 4] : ['U', 8];
    return NAMED_ESCAPES[char] ?? `\\${letter}${hex.padStart(digits, '0')}`;
  });
  return quoteMark + body + quoteMark;
}

const floatRepr = (value: number): string => spellFloat(value).replace('Infinity', 'inf').replace('NaN', 'nan');

function scalarRepr(value: unknown): string | undefined {
  if (typeof value === 'string') return quote(value, STRING_SPECIALS);
  if (typeof value === 'number') return writesAsInteger(value) ? `${value}` : floatRepr(value);
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (value === null) return 'None';
  if (value instanceof Float) return floatRepr(value.value);
  if (typeof value === 'bigint' || value instanceof RawNumber) return `${value}`;
  if (tagOf(value) !== 'Uint8Array') return undefined;
  const chars = new TextBuilder();
  for (const byte of value as Uint8Array) chars.add(String.fromCharCode(byte));
  return `b${quote(chars.text(), BYTES_SPECIALS)}`;
}

/** A container that is being written. A dict's children are its keys and values in turn. */
interface Container {
  readonly value: unknown;
  readonly open: string;
  readonly close: string;
  readonly children: readonly unknown[];
  /** `hashed` is a set or a tuple, whose children must be hashable. */
  readonly kind: 'list' | 'dict' | 'hashed';
  /** The index of the next child. */
  index: number;
}

function keysAndValues(dict: object): unknown[] {
  const children: unknown[] = [];
  const add = (member: unknown, key: unknown): void => {
    if (member !== undefined) children.push(key, member);
  };
  if (isMap(dict)) dict.forEach(add);
  else for (const key of Object.keys(dict)) add((dict as Members)[key], key);
  return children;
}

/** In a key or a set, an array is a tuple, since a list cannot be there. */
function containerOf(value: unknown, isKey: boolean): Container | Refusal {
  const make = (kind: Container['kind'], open: string, children: unknown[], close: string): Container => ({
    value,
    open,
    close,
    children,
    kind,
    index: 0,
  });
  if (Array.isArray(value)) {
    return isKey ? make('hashed', '(', value, value.length === 1 ? ',)' : ')') : make('list', '[', value, ']');
  }
  const isSet = tagOf(value) === 'Set';
  if (!isSet && !isMap(value) && !(typeof value === 'object' && isPlainObject(value as object))) {
    return notSerializable(value, 'has no Python literal');
  }
  if (isKey)
    return new Refusal(`Object of type ${typeName(value)} cannot be a dict key or a set element`, 'invalid-key');
  if (!isSet) return make('dict', '{', keysAndValues(value as object), '}');
  const elements = [...(value as Set<unknown>)];
  return elements.length > 0 ? make('hashed', '{', elements, '}') : make('hashed', 'set(', elements, ')');
}

/** The key or index of the child that is being written. */
function segmentOf({ kind, children, index }: Container): string | number {
  if (kind !== 'dict') return index - 1;
  const member = (index - 1) >> 1;
  const key = children[2 * member];
  return typeof key === 'string' ? key : (scalarRepr(key) ?? member);
}

/**
 * Writes what Python's `repr` writes for the same value. `literalEval` reads it back.
 * @throws JSONEncodeError for a value that has no Python literal.
 * @example repr({ ok: true, tags: new Set(['a']) }) // "{'ok': True, 'tags': {'a'}}"
 */
export function repr(value: unknown, options: ReprOptions = {}): string {
  checkOptions(options, { maxDepth: LIMIT });
  const maxDepth = options.maxDepth ?? DEFAULT_MAX_DEPTH;
  const stack = [containerOf([value], false) as Container];
  const open = new Set<unknown>();
  const path = (): Path => stack.slice(1).map(segmentOf);
  const text = new TextBuilder();
  do {
    const parent = stack[stack.length - 1];
    if (parent.index >= parent.children.length) {
      open.delete(stack.pop()?.value);
      text.add(parent.close);
      continue;
    }
    const isDictValue = parent.kind === 'dict' && parent.index % 2 === 1;
    if (parent.index > 0) text.add(isDictValue ? ': ' : ', ');
    // `at`, because an indexed read makes V8 box every element of the caller's arrays of doubles.
    const child: unknown = Array.prototype.at.call(parent.children, parent.index++);
    // Python marks a cycle and continues.
    let piece = open.has(child) ? (Array.isArray(child) ? '[...]' : '{...}') : scalarRepr(child);
    if (piece === undefined) {
      const container = containerOf(child, parent.kind !== 'list' && !isDictValue);
      if (container instanceof Refusal) throw container.at(path());
      if (stack.length > maxDepth) throw depthRefusal(maxDepth).at(path());
      stack.push(container);
      open.add(child);
      piece = container.open;
    }
    text.add(piece);
  } while (stack.length > 1);
  return text.text();
}
