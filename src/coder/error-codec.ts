import { defineMember, type Members } from '../core/values.js';
import { type Codec, expectPayload, isFields } from './codec.js';

/** The engine makes these own properties, but not enumerable ones. */
const HIDDEN = ['message', 'stack', 'cause', 'errors'];

/** A fixed list: no name from the input is ever looked up anywhere else. */
const CLASSES = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError, AggregateError];

export function errorFields(error: Error): Members {
  const hidden = HIDDEN.filter((key) => Object.hasOwn(error, key)).map((key) => [key, Reflect.get(error, key)]);
  return { ...Object.fromEntries(hidden), ...error };
}

/** A real error of a class, without running that class's constructor. */
export function emptyError(Class: abstract new (...parameters: never[]) => object): Error {
  const error = Reflect.construct(Error, [], Class);
  delete error.stack;
  return error;
}

export function fillError(error: Error, fields: Members): void {
  for (const [key, value] of Object.entries(fields)) defineMember(error, key, value, !HIDDEN.includes(key));
}

function errorCodec(Class: ErrorConstructor | AggregateErrorConstructor): Codec<Error> {
  return {
    tag: `__${Class.name}__`,
    encode(error) {
      // A subclass comes back as its built-in base, so what it inherits must be written out.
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

export const ERROR_CODECS = [...CLASSES, Error].map(errorCodec) as Codec[];

export function errorCodecFor(error: Error): Codec {
  // An error of another realm is no instance of ours, but has the name.
  const index = CLASSES.findIndex((Class) =>
    error instanceof Error ? error instanceof Class : (error as Error).name === Class.name,
  );
  return ERROR_CODECS.at(index) as Codec;
}
