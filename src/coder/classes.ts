import { BOOLEAN, checkOptions, FUNCTION, type Rules, STRING } from '../core/options.js';
import { defineMember } from '../core/values.js';
import { type Codec, expectPayload, isFields } from './codec.js';
import { emptyError, errorFields, fillError } from './error-codec.js';

/** The options of `registerClass`. */
export interface ClassOptions<Value, Payload = unknown, Context = unknown>
  extends Pick<Codec<Value, Payload, Context>, 'flat' | 'encode' | 'decode'> {
  /** The class's name by default. Give one if a minifier may rename the class. */
  readonly tag?: string;
}

/** Any class, whatever its constructor takes, and even if that is private. */
export interface Class<Value> {
  readonly name: string;
  readonly prototype: Value;
}

interface Convertible {
  readonly prototype: { toJSON?(context: unknown): unknown };
  fromJSON?(payload: unknown, context: unknown): unknown;
}

const RULES: Rules = { tag: STRING, flat: BOOLEAN, encode: FUNCTION, decode: FUNCTION };

/** Whether instances have state that is not in their properties: `#private` fields, or a built-in base's. */
function hasHiddenState(Class: unknown): boolean {
  for (let base = Class as Class<unknown>; base.prototype && base !== Object; base = Object.getPrototypeOf(base)) {
    const code = Function.prototype.toString.call(base);
    if (/\bthis\.#/.test(code)) return true;
    if (/\[native code\]\s*\}\s*$/.test(code)) return base !== Error && Object.getPrototypeOf(base) !== Error;
  }
  return false;
}

/** The class codecs whose payload is always a fresh object, which they copy. */
export const COPYING = new WeakSet<object>();

/** Copies an instance's own properties. The constructor is not run again. */
function fieldsCodec(Class: Class<object>): Omit<Codec<object>, 'tag'> {
  if (hasHiddenState(Class)) {
    const way = 'give it toJSON and a static fromJSON, or pass encode and decode';
    throw new TypeError(`Class ${Class.name} has private fields or a built-in base, which cannot be copied: ${way}`);
  }
  const isError = Class.prototype instanceof Error;
  return {
    encode: (value) => (isError ? errorFields(value as Error) : { ...value }),
    create: () => (isError ? emptyError(Class as ErrorConstructor) : Object.create(Class.prototype)),
    fill(value, fields) {
      expectPayload(isFields(fields), 'an object');
      if (isError) fillError(value as Error, fields);
      else for (const key of Object.keys(fields)) defineMember(value, key, fields[key]);
    },
  };
}

export function classCodec(Class: Class<object>, options: ClassOptions<object>): Codec<object> {
  if (typeof Class !== 'function' || !(Class as Class<object>).prototype)
    throw new TypeError('registerClass takes a class');
  checkOptions(options, RULES);
  const { name, prototype } = Class as Class<object>;
  const { tag = name, flat, encode, decode } = options;
  const own = Class as Convertible;
  const hasPair = typeof own.fromJSON === 'function' && typeof own.prototype.toJSON === 'function';
  // A subclass would come back as this class, so it needs a codec of its own.
  const test = (value: unknown): boolean =>
    typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === prototype;

  if (encode && decode) return { tag, flat, test, encode, decode };
  if (hasPair) {
    return {
      tag,
      flat,
      test,
      encode: encode ?? ((value, context) => (value as Convertible['prototype']).toJSON?.(context)),
      decode: decode ?? ((payload, context) => own.fromJSON?.(payload, context) as object),
    };
  }
  const fields = fieldsCodec(Class);
  if (decode) return { tag, flat, test, encode: fields.encode, decode };
  const codec = { ...fields, tag, flat, test, encode: encode ?? fields.encode };
  if (!encode) COPYING.add(codec);
  return codec;
}
