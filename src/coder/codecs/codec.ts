/**
 * How one type is written and read. One that only decodes leaves out `test` and `encode`; one that only
 * encodes leaves out `decode`.
 */
export interface Codec<Value = unknown, Payload = unknown, Context = unknown> {
  /** The key that marks the type in the text: `{"Vector": [1.5, 2]}`. */
  readonly tag: string;
  /** Writes a payload that is an object as `{"Vector": true, "x": 1.5, "y": 2}`. */
  readonly flat?: boolean;
  /** Whether this codec handles a value. It is called for every value, primitives included. */
  readonly test?: ((value: unknown) => value is Value) | ((value: unknown) => boolean);
  /** The payload to write. It is encoded in turn, so it may hold any type that the coder knows. */
  encode?(value: Value, context: Context): Payload;
  /** The value for a payload, whose parts are already decoded. Throw to refuse the payload. */
  decode?(payload: Payload, context: Context): Value;
  /** With `fill`, in place of `decode`, for a type that can be in a cycle: makes the value, still empty. */
  create?(context: Context): Value;
  /** Completes what `create` made. Parts of the payload that are in the cycle are not complete yet. */
  fill?(value: Value, payload: Payload, context: Context): void;
  /** @internal Whether the payload is a new object of an error's properties. */
  readonly copiesError?: boolean;
}

/** Refuses a payload of a built-in tag. */
export function expectPayload(isValid: boolean, expected: string): asserts isValid {
  if (!isValid) throw new TypeError(`expected ${expected}`);
}
