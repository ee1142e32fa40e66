import { BOOLEAN, checkOptions, FUNCTION, type Rules, STRING } from '../core/options.js';
import type { Members } from '../core/values.js';
import { BUILT_INS } from './codecs/built-ins.js';
import { ClassCodec } from './codecs/classes.js';
import type { Codec } from './codecs/codec.js';
import { isOwn, isReserved, onlyKey, STRUCTURAL_TAGS } from './tags.js';

const RULES: Rules = {
  tag: STRING,
  flat: BOOLEAN,
  test: FUNCTION,
  encode: FUNCTION,
  decode: FUNCTION,
  create: FUNCTION,
  fill: FUNCTION,
};

function checkCodec(codec: Codec): void {
  const { tag, flat, test, encode, decode, create, fill } = codec;
  // A codec may be an instance, with state of its own.
  checkOptions({ tag, flat, test, encode, decode, create, fill }, RULES);
  if (!tag) throw new TypeError('A codec needs a tag');
  if (STRUCTURAL_TAGS.includes(tag)) throw new TypeError(`The tag ${tag} belongs to the format`);
  if (encode && !test && !(codec instanceof ClassCodec))
    throw new TypeError(`Codec ${tag} has encode, so it needs test`);
  if (!create !== !fill || (create && decode))
    throw new TypeError(`Codec ${tag} needs either decode, or both create and fill`);
  if (!encode && !decode && !create) throw new TypeError(`Codec ${tag} needs encode, decode or both`);
}

/** Whether a `test` passes a plain copy of an instance too. Its codec then knows some fields, and would drop the rest. */
function isDuckTyped(codec: Codec, instance: object): boolean {
  try {
    return Boolean(codec.test?.({ ...instance }));
  } catch {
    // The test called a method, so it does depend on the class.
    return false;
  }
}

/** A user's codecs, and the rule for what looks like a tagged value. Writing and reading share that rule. */
export class Registry {
  readonly byTag = new Map<string, Codec>();
  /** The codecs that have a `test`. Latest first, so that a subclass can be registered after its base. */
  private testing: Codec[] = [];
  /** For each registered class, by its prototype: its codec, and those with a `test` that were registered later. */
  private readonly classes = new Map<object, { codec: Codec; later: Codec[] }>();

  /** Whether a codec may take a string, a number, a boolean or null. */
  get testsPrimitives(): boolean {
    return this.testing.length > 0;
  }

  add(codec: Codec): void {
    checkCodec(codec);
    if (this.byTag.has(codec.tag)) throw new TypeError(`The tag ${codec.tag} is already registered`);
    this.byTag.set(codec.tag, codec);
    this.index(codec);
  }

  remove(tag: string): boolean {
    if (!this.byTag.delete(tag)) return false;
    this.testing = [];
    this.classes.clear();
    for (const codec of this.byTag.values()) this.index(codec);
    return true;
  }

  private index(codec: Codec): void {
    if (codec instanceof ClassCodec) {
      this.classes.set(codec.prototype, { codec, later: [] });
    } else if (codec.encode) {
      this.testing = [codec, ...this.testing];
      for (const known of this.classes.values()) known.later = [codec, ...known.later];
    }
  }

  /** The codec that takes a value. `owner` is the one whose payload the value is, which may well pass its test. */
  encoderFor(value: unknown, owner: Codec | undefined): Codec | undefined {
    const mayBeInstance = this.classes.size > 0 && typeof value === 'object' && value !== null;
    const known = mayBeInstance ? this.classes.get(Object.getPrototypeOf(value)) : undefined;
    for (const codec of known ? known.later : this.testing) {
      if (codec === owner || !codec.test?.(value)) continue;
      if (!known || !isDuckTyped(codec, value as object)) return codec;
    }
    return known?.codec;
  }

  /** Whether an object with only this key is a tagged value. */
  isTag(key: string): boolean {
    return BUILT_INS.has(key) || this.byTag.has(key) || isReserved(key);
  }

  /** The first key that marks an object as a value in the flat form, if any. */
  flatTagOf(object: Members): string | undefined {
    if (this.byTag.size === 0) return undefined;
    for (const key in object) if (isOwn(object, key) && object[key] === true && this.byTag.has(key)) return key;
    return undefined;
  }

  /** Whether a plain object needs the escape. */
  looksTagged(object: Members): boolean {
    const only = onlyKey(object);
    return only === undefined ? this.flatTagOf(object) !== undefined : this.isTag(only);
  }
}
