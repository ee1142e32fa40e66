// The codecs for `Error`, its built-in subclasses and `DOMException`.
import { defineMember, type Members } from '../../core/values.js';
import { ESCAPE, isFields, onlyKey } from '../tags.js';
import { type Codec, expectPayload } from './codec.js';

/** The engine makes these own properties, but not enumerable ones. */
const NOT_ENUMERABLE = ['message', 'stack', 'cause', 'errors'];

/** A fixed list: no name from the input is ever looked up anywhere else. */
const CLASSES = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError, AggregateError];

export function errorFields(error: Error): Members {
  const own = NOT_ENUMERABLE.filter((key) => Object.hasOwn(error, key)).map((key) => [key, Reflect.get(error, key)]);
  return { ...Object.fromEntries(own), ...error };
}

/** A real error of a class, without running that class's constructor. */
export function emptyError(Class: abstract new (...parameters: never[]) => object): Error {
  const error = Reflect.construct(Error, [], Class);
  delete error.stack;
  return error;
}

export function fillError(error: Error, fields: Members): void {
  for (const [key, value] of Object.entries(fields)) defineMember(error, key, value, !NOT_ENUMERABLE.includes(key));
}

function errorCodec(Class: ErrorConstructor | AggregateErrorConstructor): Codec<Error> {
  return {
    tag: `__${Class.name}__`,
    copiesError: true,
    encode(error) {
      // A subclass is decoded as its built-in base, so its inherited properties must be written too.
      const { name, message } = error;
      return { ...(name !== Class.name && { name }), ...(message && { message }), ...errorFields(error) };
    },
    create: () => emptyError(Class),
    fill(error, fields) {
      expectPayload(isFields(fields), 'an object');
      fillError(error, fields);
    },
  };
}

/** Its name and message, from which its code follows, can be set only by the constructor. */
export const DOM_EXCEPTION = {
  tag: '__DOMException__',
  copiesError: true,
  encode: (error) => ({ name: error.name, message: error.message, ...errorFields(error) }),
  create(node) {
    // The payload has two members or more, so it is escaped only if one of them looks like a flat tag.
    const { name, message } = Object(isFields(node) && onlyKey(node) === ESCAPE ? node[ESCAPE] : node);
    const textOf = (field: unknown): string => (typeof field === 'string' ? field : '');
    const error = new DOMException(textOf(message), textOf(name));
    delete error.stack;
    return error;
  },
  fill(error, fields) {
    expectPayload(isFields(fields), 'an object');
    const { name, message, ...rest } = fields;
    fillError(error, { ...(name !== error.name && { name }), ...(message !== error.message && { message }), ...rest });
  },
} satisfies Codec<Error> as Codec;

export const ERROR_CODECS = [...CLASSES, Error].map(errorCodec) as Codec[];

export function errorCodecFor(error: Error): Codec {
  // An error from another realm fails `instanceof`, but has the same name.
  const index = CLASSES.findIndex((Class) =>
    error instanceof Error ? error instanceof Class : (error as Error).name === Class.name,
  );
  return ERROR_CODECS.at(index) as Codec;
}
