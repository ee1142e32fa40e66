import { isPlainObject, isRawJSON, type Members } from '../core/values.js';

/**
 * How one type is written and read. One that only decodes leaves out `test` and `encode`; one that only
 * encodes leaves out `decode`.
 */
export interface Codec<Value = unknown, Payload = unknown, Context = unknown> {
  /** The key that marks the type in the text: `{"Vector": [1.5, 2]}`. */
  readonly tag: string;
  /** Writes a payload that is an object as `{"Vector": true, "x": 1.5, "y": 2}`. */
  readonly flat?: boolean;
  /** Whether this codec takes a value. It is asked of every value, primitives included. */
  readonly test?: ((value: unknown) => value is Value) | ((value: unknown) => boolean);
  /** The payload to write. It is encoded in turn, so it may hold any type that the coder knows. */
  encode?(value: Value, context: Context): Payload;
  /** The value for a payload, whose parts are already decoded. Throw to refuse the payload. */
  decode?(payload: Payload, context: Context): Value;
  /** With `fill`, in place of `decode`, for a type that can be in a cycle: makes the value, still empty. */
  create?(context: Context): Value;
  /** Completes what `create` made. Parts of the payload that are in the cycle are not complete yet. */
  fill?(value: Value, payload: Payload, context: Context): void;
}

/** The tags that give the format its structure. No codec can have them. */
export const ESCAPE = '__Escape__';
export const SHARED = '__Shared__';
export const REFERENCE = '__Ref__';
export const LIVE_REFERENCE = '__RefId__';
export const HOLE = '__Hole__';

/** The one built-in payload with two levels of arrays in its form. */
export const MAP = '__Map__';

export const STACK_MESSAGE = 'Nesting is deeper than a Coder can follow, whatever maxDepth allows';

export const isFields = (payload: unknown): payload is Members =>
  typeof payload === 'object' && payload !== null && isPlainObject(payload) && !isRawJSON(payload);

/** A subclass of Array is not plain data: it would come back as its base. */
export const isPlainData = (value: unknown): value is unknown[] | Members =>
  Array.isArray(value) ? Array.isArray(Object.getPrototypeOf(value)) : isFields(value);

/** The key of an object that has just one. Unlike `Object.keys`, this leaves no garbage. */
export function onlyKey(object: object): string | undefined {
  let only: string | undefined;
  for (const key in object) {
    // biome-ignore lint/suspicious/noPrototypeBuiltins: V8 knows the answer to this form inside a for-in loop
    if (!Object.prototype.hasOwnProperty.call(object, key)) break;
    if (only !== undefined) return undefined;
    only = key;
  }
  return only;
}

/** The names that are set aside for built-in tags, present and future. */
export const isReserved = (key: string): boolean => key.startsWith('__') && /^__[A-Z][A-Za-z0-9]*__$/.test(key);

/** Refuses a payload of a built-in tag. */
export function expectPayload(isValid: boolean, expected: string): asserts isValid {
  if (!isValid) throw new TypeError(`expected ${expected}`);
}
