// Builds dicts and sets. Python tells keys apart by value, across types: 1, 1.0 and True are one key.
import { Float } from '../core/numbers.js';
import { type Members, setMember } from '../core/values.js';

/** A value that has been read. */
export interface Literal {
  readonly value: unknown;
  readonly pos: number;
  /** Set for what is in brackets. */
  readonly kind?: 'list' | 'tuple' | 'dict' | 'set';
  /** A tuple's elements, for its identity. All other parts are kept only when positions are wanted. */
  readonly parts?: Literal[];
}

/** Why a literal cannot be a key, and which part of it is to blame. */
export class BadKey {
  readonly literal: Literal;

  constructor(literal: Literal) {
    this.literal = literal;
  }
}

function scalarIdentity(value: unknown): string {
  if (typeof value === 'string') return `s${value.length}:${value}`;
  if (value instanceof Uint8Array) return `b${value.join(' ')}`;
  if (value === null) return 'None';
  const number = value instanceof Float ? value.value : (value as number | bigint | boolean);
  return `n${typeof number === 'number' && !Number.isInteger(number) ? number : BigInt(number).toString(16)}`;
}

/** A text that is equal for keys that Python takes as equal. */
function identity(key: Literal): string | BadKey {
  let text = '';
  const pending = [key];
  for (let literal = pending.pop(); literal; literal = pending.pop()) {
    if (literal.kind && literal.kind !== 'tuple') return new BadKey(literal);
    text += literal.kind ? `(${literal.parts?.length};` : `${scalarIdentity(literal.value)};`;
    for (const part of literal.parts ?? []) pending.push(part);
  }
  return text;
}

/** For each key, the first key that equals it: that is the one which Python keeps. */
function firstEquals(keys: Literal[]): unknown[] | BadKey {
  const seen = new Map<string, unknown>();
  const firsts: unknown[] = [];
  for (const key of keys) {
    const id = identity(key);
    if (id instanceof BadKey) return id;
    // Python's NaNs are all different keys, and JavaScript's are all the same.
    if (seen.has(id) && id.includes('nNaN;')) return new BadKey(key);
    if (!seen.has(id)) seen.set(id, key.value);
    firsts.push(seen.get(id));
  }
  return firsts;
}

export function buildSet(elements: Literal[]): Set<unknown> | BadKey {
  const values = firstEquals(elements);
  return values instanceof BadKey ? values : new Set(values);
}

/** `parts` holds keys and values in turn. */
export function buildDict(parts: Literal[], exact: boolean): Members | Map<unknown, unknown> | BadKey {
  const keys = parts.filter((_, i) => i % 2 === 0);
  const allStrings = keys.every((key) => typeof key.value === 'string');
  const firsts = allStrings ? keys.map((key) => key.value) : firstEquals(keys);
  if (firsts instanceof BadKey) return firsts;
  if (exact || !allStrings) return new Map(firsts.map((key, i) => [key, parts[2 * i + 1].value]));
  const object: Members = {};
  for (const [i, key] of firsts.entries()) setMember(object, key as string, parts[2 * i + 1].value);
  return object;
}
