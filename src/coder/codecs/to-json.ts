// Encoding through a class's `toJSON` and static `fromJSON`. Inherited ones may drop what a subclass adds, so they are checked.
import { hasToJSON, type Members, typeName } from '../../core/values.js';
import { Refusal } from '../../encode/refusals.js';
import { isObject, isPlainData } from '../tags.js';
import { builtInFor, format2BuiltInFor } from './built-ins.js';
import { hasHiddenState } from './hidden-state.js';

export interface Convertible {
  readonly name: string;
  readonly prototype: { toJSON(context: unknown): unknown };
  fromJSON(payload: unknown, context: unknown): object;
}

export const isConvertible = (Class: object): Class is Convertible =>
  typeof (Class as Convertible).fromJSON === 'function' &&
  typeof (Class as Convertible).prototype.toJSON === 'function';

type Encode = (value: object, context: unknown) => unknown;

export const callToJSON: Encode = (value, context) => (value as Convertible['prototype']).toJSON(context);

const ADVICE = 'give it a toJSON and a static fromJSON of its own, or pass encode and decode';

/** What an object holds: what a built-in codec or its `toJSON` would write, or else the object itself. */
function contentsOf(value: object): unknown {
  if (isPlainData(value)) return value;
  const codec = format2BuiltInFor(value) ?? builtInFor(value);
  if (codec) return codec.encode?.(value, undefined);
  return hasToJSON(value) && hasHiddenState(Object.getPrototypeOf(value)) ? value.toJSON() : value;
}

/** Whether two values hold the same data, at any depth. Any two functions count as equal, since none is saved. */
function isDeepEqual(first: unknown, second: unknown): boolean {
  const pending = [[first, second]];
  const compared = new Map<object, Set<object>>();
  for (const [a, b] of pending) {
    if (Object.is(a, b) || (typeof a === 'function' && typeof b === 'function')) continue;
    if (!isObject(a) || !isObject(b) || typeName(a) !== typeName(b)) return false;
    if (compared.get(a)?.has(b)) continue;
    compared.set(a, (compared.get(a) ?? new Set<object>()).add(b));
    const [ours, theirs] = [contentsOf(a), contentsOf(b)];
    if (!isObject(ours) || !isObject(theirs)) {
      pending.push([ours, theirs]);
      continue;
    }
    const keys = Object.keys(ours);
    if (keys.length !== Object.keys(theirs).length || !keys.every((key) => Object.hasOwn(theirs, key))) return false;
    for (const key of keys) pending.push([(ours as Members)[key], (theirs as Members)[key]]);
  }
  return true;
}

/** `encode`, or else `toJSON`. Where the class inherits a method, each value is first round-tripped. */
export function checkedEncode(Class: Convertible, encode = callToJSON): Encode {
  let owner: object = Class.prototype;
  while (encode === callToJSON && !Object.hasOwn(owner, 'toJSON')) owner = Object.getPrototypeOf(owner);
  const inheritsToJSON = owner !== Class.prototype;
  if (!inheritsToJSON && Object.hasOwn(Class, 'fromJSON')) return encode;
  if (hasHiddenState(Class.prototype, owner)) {
    throw new TypeError(`Class ${Class.name} has private fields that the toJSON of its base cannot see: ${ADVICE}`);
  }

  function roundTrip(Receiver: object, value: object, context: unknown): Members | undefined {
    try {
      return Object(Class.fromJSON.call(Receiver, encode(value, context), context));
    } catch {
      // `fromJSON` may need a context that only reading has.
      return undefined;
    }
  }

  function lossIn(value: object, context: unknown): string | undefined {
    const copy = roundTrip(Class, value, context);
    if (!copy) return undefined;
    if (Object.getPrototypeOf(copy) !== Class.prototype) return `as ${typeName(copy)}`;
    const changed = inheritsToJSON
      ? Object.entries(value).filter(([key, field]) => !isDeepEqual(field, copy[key]))
      : [];
    if (changed.length === 0) return undefined;
    // If the base class omits one of its own fields, such as a cache, that is deliberate.
    const base = roundTrip(owner.constructor, value, context);
    const isBase = base && Object.getPrototypeOf(base) === owner;
    const lost = changed.find(([key]) => !(isBase && Object.hasOwn(base, key)));
    return lost && `without its ${lost[0]}`;
  }

  return (value, context) => {
    const loss = lossIn(value, context);
    if (!loss) return encode(value, context);
    const problem = `Class ${Class.name} would come back ${loss} through the methods that it inherits`;
    throw new Refusal(`${problem}: ${ADVICE}`, 'not-serializable');
  };
}
