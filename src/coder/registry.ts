import { BOOLEAN, checkOptions, FUNCTION, type Rules, STRING } from '../core/options.js';
import type { Members } from '../core/values.js';
import { BUILT_INS } from './built-ins.js';
import { type Codec, ESCAPE, HOLE, isReserved, LIVE_REFERENCE, REFERENCE, SHARED } from './codec.js';

const STRUCTURAL = [ESCAPE, SHARED, REFERENCE, LIVE_REFERENCE, HOLE];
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
  if (STRUCTURAL.includes(tag)) throw new TypeError(`The tag ${tag} belongs to the format`);
  if (encode && !test) throw new TypeError(`Codec ${tag} has encode, so it needs test`);
  if (!create !== !fill || (create && decode))
    throw new TypeError(`Codec ${tag} needs either decode, or both create and fill`);
  if (!encode && !decode && !create) throw new TypeError(`Codec ${tag} needs encode, decode or both`);
}

/** A user's codecs, and the rule for what looks like a tagged value. Writing and reading share that rule. */
export class Registry {
  readonly byTag = new Map<string, Codec>();
  /** Latest first, so that a subclass can be registered after its base. */
  private encoders: Codec[] = [];

  add(codec: Codec): void {
    checkCodec(codec);
    if (this.byTag.has(codec.tag)) throw new TypeError(`The tag ${codec.tag} is already registered`);
    this.byTag.set(codec.tag, codec);
    if (codec.encode) this.encoders = [codec, ...this.encoders];
  }

  remove(tag: string): boolean {
    this.encoders = this.encoders.filter((codec) => codec.tag !== tag);
    return this.byTag.delete(tag);
  }

  /** A codec is not offered its own payload, which may well pass its test. */
  encoderFor(value: unknown, except: Codec | undefined): Codec | undefined {
    for (const codec of this.encoders) if (codec !== except && codec.test?.(value)) return codec;
    return undefined;
  }

  /** Whether an object with only this key is a tagged value. */
  isTag(key: string): boolean {
    return BUILT_INS.has(key) || this.byTag.has(key) || isReserved(key);
  }

  /** The keys that mark an object as a value in the flat form. */
  flatTags(object: Members, keys?: string[]): readonly string[] {
    if (this.byTag.size === 0) return NO_TAGS;
    return (keys ?? Object.keys(object)).filter((key) => object[key] === true && this.byTag.has(key));
  }
}

const NO_TAGS: readonly string[] = [];
