// An error's own properties that are not enumerable. Some are its data, as a ZodError's `issues` are. Others are a
// library's internals, such as methods and sockets, and must not make the error impossible to write.
import { JSONDecodeError } from '../core/errors.js';
import { type Members, setMember } from '../core/values.js';
import { builtInFor, format2BuiltInFor } from './codecs/built-ins.js';
import { ClassCodec } from './codecs/classes.js';
import type { Registry } from './registry.js';
import { isObject, isPlainData } from './tags.js';

/** Adds such data to the payloads of the errors in one value. */
export class ErrorData {
  /** Some engines record the file and the line on every error, which duplicates `stack`. */
  private readonly engineKeys = Object.getOwnPropertyNames(new Error());
  /** Many errors may refer to one large object, which is then traversed only once. */
  private readonly verdicts = new Map<unknown, boolean>();

  constructor(private readonly registry: Registry) {}

  addTo(payload: Members, error: object): void {
    for (const key of Object.getOwnPropertyNames(error)) {
      if (Object.hasOwn(payload, key) || this.engineKeys.includes(key)) continue;
      // The whole input, which is hidden so that it does not reach a log or a client.
      if (key === 'doc' && error instanceof JSONDecodeError) continue;
      const property = Object.getOwnPropertyDescriptor(error, key) as PropertyDescriptor;
      if ('value' in property && this.isWritable(property.value)) setMember(payload, key, property.value);
    }
  }

  /** Whether a value and all that it holds have a codec, or need none. */
  private isWritable(root: unknown): boolean {
    const reached = new Set([root]);
    for (const value of reached) {
      const verdict = this.verdicts.get(value);
      if (verdict) continue;
      const parts = verdict === undefined ? this.partsOf(value) : undefined;
      if (!parts) {
        this.verdicts.set(root, false);
        return false;
      }
      for (const part of parts) reached.add(part);
    }
    for (const value of reached) this.verdicts.set(value, true);
    return true;
  }

  /** What would be written inside a value, or undefined if it would be refused. */
  private partsOf(value: unknown): unknown[] | undefined {
    const own = this.registry.encoderFor(value, undefined);
    // A user's `encode` is trusted, since it should run only once.
    if (own) return own instanceof ClassCodec && own.copiesFields ? dataOf(value as object) : [];
    if (!isObject(value)) return typeof value === 'function' || typeof value === 'symbol' ? undefined : [];
    if (isPlainData(value)) return dataOf(value);
    const codec = builtInFor(value) ?? format2BuiltInFor(value);
    return codec && [codec.encode?.(value, undefined)];
  }
}

/** The enumerable values of an object, unless one is a getter, which could throw or create objects endlessly. */
function dataOf(object: object): unknown[] | undefined {
  const properties = Object.values(Object.getOwnPropertyDescriptors(object)).filter(({ enumerable }) => enumerable);
  return properties.some(({ get }) => get) ? undefined : properties.map(({ value }) => value);
}
