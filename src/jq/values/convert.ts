// Between a program's values and those of `loads`. Both directions copy, so that neither side can change the other's.
import { exactFloat, Float, narrowInteger, RawNumber } from '../../core/numbers.js';
import { depthMessage } from '../../core/options.js';
import { formatPath } from '../../core/paths.js';
import { isMap, isPlainObject, type Members, setMember, typeName } from '../../core/values.js';
import { JqError } from '../errors.js';
import { spend } from './budget.js';
import { parseNumber } from './numbers.js';
import { type Container, isContainer, SpelledNumber, sizeOf, type Value } from './value.js';

/** A float that was given as a `RawNumber`. If the program leaves it alone, it is one again. */
class GivenNumber extends SpelledNumber {
  constructor(readonly raw: RawNumber) {
    super(Number(raw.text), raw.text);
  }
}

function scalarFrom(value: unknown): Value | undefined {
  if (typeof value === 'string' || typeof value === 'boolean' || value === null) return value;
  if (typeof value === 'number') return Number.isFinite(value) ? value : new SpelledNumber(value, `${value}`);
  if (typeof value === 'bigint') return narrowInteger(value);
  if (value instanceof Float)
    return Number.isFinite(value.value) ? new SpelledNumber(value.value, `${value}`) : scalarFrom(value.value);
  if (!(value instanceof RawNumber)) return undefined;
  return /^-?\d+$/.test(value.text) ? parseNumber(value.text, Infinity) : new GivenNumber(value);
}

/** A container whose copy is still empty. */
interface Unfilled {
  readonly source: object;
  readonly copy: Container;
  readonly outer: Unfilled | undefined;
  readonly key: string | number;
  readonly depth: number;
}

function refusal(what: string, outer: Unfilled | undefined, key: string | number): TypeError {
  const path = outer ? [key] : [];
  for (let at = outer; at?.outer; at = at.outer) path.unshift(at.key);
  return new TypeError(`A jq program takes only JSON values, not ${what} at ${formatPath(path)}`);
}

export function toValue(root: unknown, maxDepth: number): Value {
  const unfilled: Unfilled[] = [];
  function convert(source: unknown, outer: Unfilled | undefined, key: string | number): Value {
    const scalar = scalarFrom(source);
    if (scalar !== undefined) return scalar;
    if (typeof source !== 'object' || !source || !(Array.isArray(source) || isPlainObject(source) || isMap(source))) {
      throw refusal(typeName(source), outer, key);
    }
    const depth = (outer?.depth ?? 0) + 1;
    if (depth > maxDepth) throw new JqError(`${depthMessage(maxDepth)}, or a value contains itself`, 'max-depth');
    const copy = Array.isArray(source) ? [] : new Map();
    unfilled.push({ source, copy, outer, key, depth });
    return copy;
  }
  const value = convert(root, undefined, 0);
  for (let next = unfilled.pop(); next; next = unfilled.pop()) {
    const { source, copy } = next;
    if (Array.isArray(copy)) {
      for (const element of source as unknown[]) copy.push(convert(element, next, copy.length));
      continue;
    }
    for (const [key, member] of isPlainObject(source) ? Object.entries(source) : (source as Map<unknown, unknown>)) {
      if (typeof key !== 'string') throw refusal(`a Map with a key of type ${typeName(key)}`, next.outer, next.key);
      copy.set(key, convert(member, next, key));
    }
  }
  return value;
}

/** What `loads` gives for the text of a number. jq writes a computed NaN as null, and an infinity as the largest double. */
function scalarOf(value: Value, exact: boolean): unknown {
  if (typeof value === 'number' && !Number.isFinite(value))
    return Number.isNaN(value) ? null : Math.sign(value) * Number.MAX_VALUE;
  if (!(value instanceof SpelledNumber)) return value;
  return value instanceof GivenNumber ? value.raw : exact ? exactFloat(value.value) : value.value;
}

export function fromValue(root: Value, exact: boolean): unknown {
  const unfilled: [Container, unknown][] = [];
  function convert(value: Value): unknown {
    if (!isContainer(value)) return scalarOf(value, exact);
    spend(sizeOf(value));
    const copy = Array.isArray(value) ? [] : exact ? new Map() : {};
    unfilled.push([value, copy]);
    return copy;
  }
  const result = convert(root);
  for (let next = unfilled.pop(); next; next = unfilled.pop()) {
    const [source, copy] = next;
    if (Array.isArray(source)) for (const element of source) (copy as unknown[]).push(convert(element));
    else if (copy instanceof Map) for (const [key, member] of source) copy.set(key, convert(member));
    else for (const [key, member] of source) setMember(copy as Members, key, convert(member));
  }
  return result;
}
