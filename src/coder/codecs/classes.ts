// `registerClass`: makes a codec from a class, through its `toJSON` and `fromJSON` or by copying its properties.
import { BOOLEAN, checkOptions, FUNCTION, type Rules, STRING } from '../../core/options.js';
import { defineMember, type Members } from '../../core/values.js';
import { isFields } from '../tags.js';
import { type Codec, expectPayload } from './codec.js';
import { emptyError, errorFields, fillError } from './errors.js';
import { hasHiddenState, hasLoosePrivateField, hasOnlyHiddenState, isTemporal } from './hidden-state.js';
import { callToJSON, checkedEncode, isConvertible } from './to-json.js';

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

const RULES: Rules = { tag: STRING, flat: BOOLEAN, encode: FUNCTION, decode: FUNCTION };

const isClass = (value: unknown): boolean => typeof value === 'function' && Boolean(value.prototype);

const copyFields = (value: object): Members => ({ ...value });

function cannotCopy(name: string): TypeError {
  const advice = 'give it toJSON and a static fromJSON, or pass encode and decode';
  return new TypeError(`Class ${name} has private fields or a built-in base, which cannot be copied: ${advice}`);
}

/** Every instance has the same private fields, so only the first is checked. */
function checkedCopy(name: string, copy: (value: object) => Members): (value: object) => Members {
  let isChecked = false;
  return (value) => {
    if (!isChecked && (hasLoosePrivateField(value) || hasOnlyHiddenState(value))) throw cannotCopy(name);
    isChecked = true;
    return copy(value);
  };
}

function fillFields(value: object, fields: unknown): void {
  expectPayload(isFields(fields), 'an object');
  if (value instanceof Error) fillError(value, fields);
  else {
    for (const key of Object.keys(fields)) {
      // Assigning is several times faster, but would run an inherited setter.
      if (key in value) defineMember(value, key, fields[key]);
      else (value as Members)[key] = fields[key];
    }
  }
}

/** The codec that `registerClass` makes. It takes the instances of exactly one class, so it needs no `test`. */
export class ClassCodec implements Codec {
  readonly prototype: object;
  readonly tag: string;
  readonly flat: boolean | undefined;
  readonly encode: (value: object, context: unknown) => unknown;
  readonly decode: Codec['decode'];
  readonly create: (() => object) | undefined;
  readonly fill: typeof fillFields | undefined;
  /** Whether the payload is a new object of the instance's properties, which nothing else can refer to. */
  readonly copiesFields: boolean = false;
  readonly copiesError: boolean = false;

  constructor(Class: Class<object>, options: ClassOptions<object>) {
    if (!isClass(Class)) throw new TypeError('registerClass takes a class');
    checkOptions(options, RULES);
    const { name, prototype } = Class;
    const { tag = name, flat, encode, decode } = options;
    this.prototype = prototype;
    this.tag = tag;
    this.flat = flat;
    this.decode = decode;
    if (encode && decode) {
      this.encode = encode;
    } else if (isConvertible(Class)) {
      this.encode = decode ? callToJSON : checkedEncode(Class, encode);
      this.decode ??= (payload, context) => Class.fromJSON(payload, context);
    } else {
      if (isTemporal(prototype)) throw new TypeError(`Temporal values are built in, so do not register ${name}`);
      if (hasHiddenState(prototype)) throw cannotCopy(name);
      const isError = prototype instanceof Error;
      this.copiesFields = !encode;
      this.copiesError = isError && !encode;
      this.encode = encode ?? checkedCopy(name, isError ? (error) => errorFields(error as Error) : copyFields);
      if (decode) return;
      this.create = isError ? () => emptyError(Class as ErrorConstructor) : () => Object.create(prototype);
      this.fill = fillFields;
    }
  }
}
