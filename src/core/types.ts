import type { Float } from './numbers.js';

/** What `loads` returns. An integer that a `number` cannot hold safely is a `bigint`. */
export type JSONValue = null | boolean | number | bigint | string | JSONValue[] | { [key: string]: JSONValue };

/** What `loads` returns with `exact: true`: key order and whole floats are kept as well. */
export type ExactJSONValue =
  null | boolean | number | bigint | Float | string | ExactJSONValue[] | Map<string, ExactJSONValue>;

/** Binary input: a `Uint8Array`, a `Buffer`, any other view, or a whole `ArrayBuffer`. */
export type Bytes = ArrayBufferView | ArrayBufferLike;

/** A reviver or a replacer would otherwise be accepted as an empty options object. Every function has this member. */
interface NotAFunction {
  readonly [Symbol.hasInstance]?: never;
}

/** A call's options. `Options` records what was given; a name that `Known` lacks is refused, unless `cls` takes it. */
export type Given<Options, Known> = Options &
  Known &
  NotAFunction &
  (Options extends { cls: object } ? unknown : { [Name in Exclude<keyof Options, keyof Known>]: never });

/** The options of a call that has none. */
export type NoOptions = Record<never, never>;
