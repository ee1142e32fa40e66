// Builds dicts and sets. Python tells keys apart by value, across types: 1, 1.0 and True are one key.
import { isDigit } from '../core/chars.js';
import { Float } from '../core/numbers.js';
import { type Members, setMember } from '../core/values.js';

/** A key and, for a tuple, all its parts in order. It is iterative, so no depth can overflow the call stack. */
function partsOf(key: unknown): unknown[] {
  const parts: unknown[] = [];
  for (const pending = [key]; pending.length > 0; ) {
    const part = pending.pop();
    parts.push(part);
    if (Array.isArray(part)) for (let i = part.length - 1; i >= 0; i--) pending.push(part[i]);
  }
  return parts;
}

/** The name of a key in the path of an error. */
export const keyName = (key: unknown): string =>
  partsOf(key)
    .filter((part) => !Array.isArray(part))
    .map(String)
    .join();

/** The one `number` or `bigint` that represents all equal numbers and booleans. */
function canonicalNumber(key: unknown): number | bigint {
  if (typeof key === 'bigint') return key;
  const number = Number(key instanceof Float ? key.value : key);
  return Number.isInteger(number) && !Number.isSafeInteger(number) ? BigInt(number) : number;
}

/** What else a call may return, such as a Set or a user's object, is equal only to itself. */
const isLiteralPart = (part: unknown): boolean =>
  typeof part === 'object'
    ? part === null || Array.isArray(part) || part instanceof Uint8Array || part instanceof Float
    : typeof part !== 'function' && typeof part !== 'symbol' && part !== undefined;

/** A text that is the same for parts that Python takes as equal. */
function partIdentity(part: unknown): string {
  if (Array.isArray(part)) return `(${part.length}`;
  if (typeof part === 'string') return `s${part.length}:${part}`;
  if (part instanceof Uint8Array) return `b${part.join(' ')}`;
  return part === null ? 'None' : `n${canonicalNumber(part).toString(16)}`;
}

export const sizeOf = (collection: object): number =>
  collection instanceof Map || collection instanceof Set ? collection.size : Object.keys(collection).length;

/** Marks a second `nan`. Python would keep both as keys, and a Map or Set cannot. */
const REPEATED_NAN = Symbol('nan twice');

/** Finds the first key that equals a new one: that is the one which Python keeps. */
class KeyIndex {
  /** The keys that a Map compares differently from Python, such as tuples and `True`, each under its identity. */
  private byIdentity: Map<unknown, unknown> | undefined = undefined;

  /** The earlier key that equals `key`, or else `key` itself. `known` has the keys so far. */
  find(key: unknown, known: { has(key: unknown): boolean }): unknown {
    if (typeof key === 'string' || key === null) return key;
    const parts = Array.isArray(key) || key instanceof Uint8Array ? partsOf(key) : undefined;
    if (!(parts ? parts.every(isLiteralPart) : isLiteralPart(key))) return key;
    const identity = parts ? parts.map(partIdentity).join(';') : canonicalNumber(key);
    const first = this.byIdentity?.get(identity) ?? (!parts && known.has(identity) ? identity : undefined);
    if (first !== undefined) return (parts ?? [key]).some(Number.isNaN) ? REPEATED_NAN : first;
    if (identity !== key) {
      this.byIdentity ??= new Map();
      this.byIdentity.set(identity, key);
    }
    return key;
  }
}

export class SetBuilder extends KeyIndex {
  readonly kind = 'set';
  private readonly set = new Set<unknown>();

  /** Returns false for a repeat of `nan`. */
  add(element: unknown): boolean {
    const first = this.find(element, this.set);
    if (first !== REPEATED_NAN) this.set.add(first);
    return first !== REPEATED_NAN;
  }

  finish(): Set<unknown> {
    return this.set;
  }
}

export class DictBuilder extends KeyIndex {
  readonly kind = 'dict';
  private members: Members | Map<unknown, unknown>;
  private mustBeMap: boolean;

  constructor(exact: boolean) {
    super();
    this.members = exact ? new Map() : {};
    this.mustBeMap = exact;
  }

  /** Returns false for a repeat of `nan`. */
  add(key: unknown, value: unknown): boolean {
    if (!(this.members instanceof Map)) {
      // An object would move a key such as '7' to the front, and a later key may still require a Map.
      if (typeof key === 'string' && !isDigit(key.charCodeAt(0))) {
        setMember(this.members, key, value);
        return true;
      }
      this.members = new Map(Object.entries(this.members));
    }
    this.mustBeMap ||= typeof key !== 'string';
    const first = this.find(key, this.members);
    if (first !== REPEATED_NAN) this.members.set(first, value);
    return first !== REPEATED_NAN;
  }

  finish(): Members | Map<unknown, unknown> {
    if (this.mustBeMap || !(this.members instanceof Map)) return this.members;
    const object: Members = {};
    for (const [key, value] of this.members) setMember(object, key as string, value);
    return object;
  }
}
