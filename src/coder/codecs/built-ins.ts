// The built-in codecs. Users have stored what these write: docs/reference/coder-format.md is the specification.
import { Float, RawNumber } from '../../core/numbers.js';
import { tagOf } from '../../core/values.js';
import { TABLE_CODEC } from '../table.js';
import { isFields, isObject, MAP } from '../tags.js';
import { BINARY_CODECS } from './binary.js';
import { type Codec, expectPayload } from './codec.js';
import { decodeDate, encodeDate } from './dates.js';
import { DOM_EXCEPTION, ERROR_CODECS, errorCodecFor } from './errors.js';

/** The context of a built-in codec's `decode`. Its `create` is given the payload instead, not yet decoded. */
export interface Limits {
  readonly maxIntDigits: number;
}

function textCodec<Value>(name: string, expected: string, pattern: RegExp, parse: (text: string) => Value): Codec {
  return {
    tag: `__${name}__`,
    encode: String,
    decode(text) {
      expectPayload(typeof text === 'string' && pattern.test(text), expected);
      return parse(text);
    },
  };
}

const NON_FINITE = /^(?:NaN|-?Infinity)$/;

const UNDEFINED: Codec = {
  tag: '__Undefined__',
  encode: () => null,
  decode: (payload) => expectPayload(payload === null, 'null'),
};

const numberText = (value: unknown): string => (Object.is(value, -0) ? '-0' : String(value));

const NUMBER: Codec = {
  ...textCodec('Number', '"NaN", "Infinity", "-Infinity" or "-0"', /^(?:NaN|-?Infinity|-0)$/, Number),
  encode: numberText,
};

const BIGINT: Codec<bigint, unknown, Limits> = {
  tag: '__BigInt__',
  encode: String,
  decode(text, { maxIntDigits }) {
    expectPayload(typeof text === 'string' && /^(?:0|-?[1-9]\d*)$/.test(text), 'an integer in a string');
    expectPayload(
      text.length - (text[0] === '-' ? 1 : 0) <= maxIntDigits,
      `at most maxIntDigits (${maxIntDigits}) digits`,
    );
    return BigInt(text);
  },
};

const parseNumber = (text: string): number => Number(NON_FINITE.test(text) ? text : new RawNumber(text));

const FLOAT = textCodec('Float', 'a number in a string', /./, (text) => new Float(parseNumber(text)));

const RAW_NUMBER = textCodec('RawNumber', 'a number in a string', /./, (text) => new RawNumber(text));

const SET: Codec<Set<unknown>> = {
  tag: '__Set__',
  encode: (set) => [...set],
  create: () => new Set(),
  fill(set, elements) {
    expectPayload(Array.isArray(elements), 'an array');
    for (let i = 0; i < elements.length; i++) {
      // A short text can encode billions of holes.
      expectPayload(i in elements, 'an array without holes');
      set.add(elements[i]);
    }
  },
};

const MAP_CODEC: Codec<Map<unknown, unknown>> = {
  tag: MAP,
  encode(map) {
    // Three times as fast as spreading it.
    const pairs = [];
    for (const pair of map) pairs.push(pair);
    return pairs;
  },
  create: () => new Map(),
  fill(map, pairs) {
    expectPayload(Array.isArray(pairs), 'an array of [key, value] pairs');
    for (const pair of pairs) {
      expectPayload(Array.isArray(pair) && pair.length === 2, 'an array of [key, value] pairs');
      map.set(pair[0], pair[1]);
    }
  },
};

const REGEXP: Codec<RegExp> = {
  tag: '__RegExp__',
  encode: ({ source, flags, lastIndex }) => ({ source, flags, ...(lastIndex !== 0 && { lastIndex }) }),
  decode(payload) {
    expectPayload(isFields(payload), 'an object');
    const { source, flags = '', lastIndex = 0, ...rest } = payload;
    expectPayload(typeof source === 'string' && typeof flags === 'string', 'source and flags to be strings');
    expectPayload(Object.keys(rest).length === 0, 'only source, flags and lastIndex');
    // Any value can be assigned to it. An index is converted back to a number, whatever a `parseInt` hook returned.
    const isIndex = typeof lastIndex !== 'object' && /^\d+$/.test(String(lastIndex));
    return Object.assign(new RegExp(source, flags), { lastIndex: isIndex ? Number(lastIndex) : lastIndex });
  },
};

const TEMPORAL_TYPES = [
  'Instant',
  'ZonedDateTime',
  'PlainDateTime',
  'PlainDate',
  'PlainTime',
  'PlainYearMonth',
  'PlainMonthDay',
  'Duration',
];

const NO_TEMPORAL =
  "this runtime has no Temporal; run npm install temporal-polyfill, and add the line import 'temporal-polyfill/global'";

function temporalCodec(name: string): Codec {
  return textCodec(`Temporal${name}`, 'a string', /./, (text) => {
    // Read now, since a polyfill may be installed after this module is loaded.
    const { Temporal } = globalThis as { Temporal?: Record<string, { from(text: string): unknown }> };
    if (!Temporal) throw new TypeError(NO_TEMPORAL);
    return Temporal[name].from(text);
  });
}

const nameOf = ({ tag }: { tag: string }): string => tag.slice(2, -2);

/** The codecs whose tag is the name of their class, by that name. */
const BY_CLASS = new Map(
  [
    { tag: '__Date__', encode: encodeDate, decode: decodeDate },
    textCodec('URL', 'a URL', /./, (text) => new URL(text)),
    SET,
    MAP_CODEC,
    REGEXP,
    ...BINARY_CODECS,
  ].map((codec) => [nameOf(codec), codec as Codec]),
);

const BY_TEMPORAL_TAG = new Map(TEMPORAL_TYPES.map((name) => [`Temporal.${name}`, temporalCodec(name)]));

/** The codec for objects that wrap a primitive, made from one for the primitive. */
function boxedCodec(primitive: Codec): Codec {
  return {
    tag: `__Boxed${nameOf(primitive)}__`,
    encode: (box) => primitive.encode?.((box as object).valueOf(), undefined),
    decode: (payload, limits) => Object(primitive.decode?.(payload, limits)),
  };
}

/** The types that format 2 adds, by the name of their class. */
const FORMAT_2_BY_CLASS = new Map([
  ['URLSearchParams', textCodec('URLSearchParams', 'a string', /^/, (text) => new URLSearchParams(text))],
  ...[
    textCodec('String', 'a string', /^/, String),
    { ...textCodec('Number', 'a number in a string', /./, parseNumber), encode: numberText },
    textCodec('Boolean', '"true" or "false"', /^(?:true|false)$/, (text) => text === 'true'),
    BIGINT as Codec,
  ].map((primitive): [string, Codec] => [nameOf(primitive), boxedCodec(primitive)]),
]);

export const BUILT_INS: ReadonlyMap<string, Codec> = new Map(
  [
    UNDEFINED,
    NUMBER,
    BIGINT as Codec,
    FLOAT,
    RAW_NUMBER,
    ...BY_CLASS.values(),
    ...BY_TEMPORAL_TAG.values(),
    ...ERROR_CODECS,
    ...FORMAT_2_BY_CLASS.values(),
    DOM_EXCEPTION,
    TABLE_CODEC,
  ].map((codec) => [codec.tag, codec]),
);

export const isBuiltIn = (codec: Codec): boolean => BUILT_INS.get(codec.tag) === codec;

const COMMON = new Map<unknown, Codec | undefined>([
  [Date.prototype, BY_CLASS.get('Date')],
  [Set.prototype, BY_CLASS.get('Set')],
  [Map.prototype, BY_CLASS.get('Map')],
  [Float.prototype, FLOAT],
  [RawNumber.prototype, RAW_NUMBER],
]);

/**
 * The name of an object's class if that is a built-in one. Names, unlike classes, work across realms, and the engine's
 * tag rules out a user's class of the same name. A subclass has none, since it would be decoded as its base.
 */
function builtInName(value: object): string {
  const name = Object.getPrototypeOf(value)?.constructor?.name;
  const tag = tagOf(value);
  return name === tag || (name === 'Buffer' && tag === 'Uint8Array') ? name : '';
}

/** Format 1's codec for a value that is not plain data. */
export function builtInFor(value: unknown): Codec | undefined {
  if (value === undefined) return UNDEFINED;
  if (typeof value === 'number') return NUMBER;
  if (typeof value === 'bigint') return BIGINT as Codec;
  if (!isObject(value)) return undefined;
  const common = COMMON.get(Object.getPrototypeOf(value));
  if (common) return common;
  const tag = tagOf(value);
  if (value instanceof Error || tag === 'Error') return errorCodecFor(value as Error);
  const temporal = BY_TEMPORAL_TAG.get(tag);
  // A subclass inherits the tag, and would be decoded as its base.
  if (temporal) return Object.hasOwn(Object.getPrototypeOf(value), Symbol.toStringTag) ? temporal : undefined;
  return BY_CLASS.get(builtInName(value));
}

/** The codec that format 2 adds for a value. */
export function format2BuiltInFor(value: unknown): Codec | undefined {
  if (!isObject(value)) return undefined;
  const isException =
    tagOf(value) === 'DOMException' || (typeof DOMException === 'function' && value instanceof DOMException);
  return isException ? DOM_EXCEPTION : FORMAT_2_BY_CLASS.get(builtInName(value));
}
