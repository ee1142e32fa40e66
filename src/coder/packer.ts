import type { Path } from '../core/paths.js';
import { compareCodePoints } from '../core/strings.js';
import { isStackOverflow, type Members, setMember, valuesOf } from '../core/values.js';
import { notSerializable, Refusal, tooDeep, unplaced } from '../encode/refusals.js';
import { builtInFor } from './built-ins.js';
import { ClassCodec } from './classes.js';
import {
  type Codec,
  ESCAPE,
  HOLE,
  isFields,
  isPlainData,
  LIVE_REFERENCE,
  MAP,
  REFERENCE,
  SHARED,
  STACK_MESSAGE,
} from './codec.js';
import { Identities } from './identities.js';
import type { LiveReferences } from './live-references.js';
import type { Registry } from './registry.js';

export interface PackSettings {
  readonly registry: Registry;
  readonly context: unknown;
  readonly maxDepth: number;
  readonly sortKeys: boolean;
  readonly live: LiveReferences | undefined;
  readonly default: ((value: unknown) => unknown) | undefined;
}

/** A computed key in a literal would call into the engine's runtime. */
function tagged(tag: string, payload: unknown): Members {
  const object: Members = {};
  setMember(object, tag, payload);
  return object;
}

/** Turns any value into a tree of plain JSON data, in format 1. */
export class Packer {
  private readonly settings: PackSettings;
  private readonly identities = new Identities();
  private readonly path: Path = [];
  private depth = 0;

  constructor(settings: PackSettings) {
    this.settings = settings;
  }

  pack(value: unknown): unknown {
    try {
      const tree = this.value(value);
      const ids = this.identities.shared();
      return ids.size === 0 ? tree : label(tree, ids);
    } catch (error) {
      if (error instanceof Refusal) throw error.at(this.path);
      const refusal = isStackOverflow(error) ? new Refusal(STACK_MESSAGE, 'max-depth') : unplaced.get(error as object);
      throw refusal ? refusal.at(this.path) : error;
    }
  }

  /** `owner` is the codec whose payload this is. */
  private value(value: unknown, owner?: Codec): unknown {
    if ((typeof value === 'object' && value !== null) || typeof value === 'function') return this.object(value, owner);
    const own = this.settings.registry.encoderFor(value, owner);
    if (own) return this.withCodec(value, own);
    if (typeof value === 'string' || typeof value === 'boolean' || value === null || Number.isFinite(value))
      return value;
    const builtIn = builtInFor(value);
    return builtIn ? this.withBuiltIn(value, builtIn) : this.withoutCodec(value);
  }

  private object(value: object, owner: Codec | undefined): unknown {
    const { identities } = this;
    const number = identities.enter(value);
    if (number < 0) return tagged(REFERENCE, identities.refer(value));

    // The plain payload of a class holds its fields, of which another codec would keep only those that it knows.
    const own =
      owner instanceof ClassCodec && isFields(value) ? undefined : this.settings.registry.encoderFor(value, owner);
    if (!own && isPlainData(value)) {
      const node = this.plain(value);
      identities.leave(number, node);
      return node;
    }
    const codec = own ?? builtInFor(value);
    const node = own ? this.withCodec(value, own) : codec ? this.withBuiltIn(value, codec) : this.withoutCodec(value);
    // `decode` would be handed a payload that is not complete yet.
    if (identities.leave(number, node) && !codec?.create) {
      const culprit = codec ? `codec ${codec.tag} has no create and fill, so it` : 'default';
      throw new Refusal(`Circular reference detected, and ${culprit} cannot rebuild one`, 'circular').at(this.path);
    }
    // A live id already says that it is the same object, and what `default` returns is only a stand-in.
    if (!codec) identities.forget(value);
    return node;
  }

  private descend(): void {
    if (++this.depth > this.settings.maxDepth) throw tooDeep(this.settings.maxDepth).at(this.path);
  }

  /** With `isOurs`, an array is packed in place. */
  private plain(value: unknown[] | Members, isOurs = false): unknown {
    if (Array.isArray(value)) return this.elements(isOurs ? value : value.slice());
    const { registry } = this.settings;
    const members = { ...value };
    const keys = this.members(members);
    const looksTagged = (keys.length === 1 && registry.isTag(keys[0])) || registry.flatTags(members, keys).length > 0;
    return looksTagged ? tagged(ESCAPE, members) : members;
  }

  /** Packs in place. */
  private elements(array: unknown[], holdsPairs = false): unknown[] {
    const { path } = this;
    this.descend();
    const last = path.push(0) - 1;
    for (let i = 0; i < array.length; i++) {
      const element = array[i];
      path[last] = i;
      if (holdsPairs) this.elements(element as unknown[]);
      else array[i] = element === undefined && !(i in array) ? tagged(HOLE, null) : this.value(element);
    }
    this.depth--;
    path.pop();
    return array;
  }

  /** Packs in place, and returns the keys. */
  private members(object: Members): string[] {
    const { path } = this;
    const keys = Object.keys(object);
    // In the order of the text, so that a shared value comes before its references, and reading goes no deeper than this.
    const values = this.settings.sortKeys
      ? keys.sort(compareCodePoints).map((key) => object[key])
      : valuesOf(object, keys);
    this.descend();
    const last = path.push(0) - 1;
    for (let i = 0; i < keys.length; i++) {
      path[last] = keys[i];
      const node = this.value(values[i]);
      // The key is the object's own, so this cannot reach a prototype.
      if (node !== values[i]) object[keys[i]] = node;
    }
    this.depth--;
    path.pop();
    return keys;
  }

  /** The payload of a built-in codec has a fixed form, so only the values in it are offered to other codecs. */
  private withBuiltIn(value: unknown, codec: Codec): unknown {
    const payload = codec.encode?.(value, undefined);
    if (typeof payload !== 'object' || payload === null) return tagged(codec.tag, payload);
    return tagged(
      codec.tag,
      codec.tag === MAP ? this.elements(payload as unknown[], true) : this.plain(payload as Members, true),
    );
  }

  private withCodec(value: unknown, codec: Codec): unknown {
    const payload = codec.encode?.(value, this.settings.context);
    // A payload that is the value itself has been met, but is no reference.
    const isItself = payload === value && isPlainData(payload);
    if (codec.flat && isFields(payload) && (isItself || !this.identities.has(payload)))
      return this.flat(codec.tag, { ...payload });
    this.descend();
    const node = isItself ? this.plain(payload) : this.value(payload, codec);
    this.depth--;
    if (codec.flat && node === true) {
      // It would be read as the flat form of an empty object.
      throw new Refusal(`Flat codec ${codec.tag} cannot have the payload true`, 'not-serializable').at(this.path);
    }
    return tagged(codec.tag, node);
  }

  private flat(tag: string, members: Members): unknown {
    const keys = this.members(members);
    const isAmbiguous = keys.includes(tag) || this.settings.registry.flatTags(members, keys).length > 0;
    return isAmbiguous ? tagged(tag, tagged(ESCAPE, members)) : { ...tagged(tag, true), ...members };
  }

  private withoutCodec(value: unknown): unknown {
    const { live, default: convert } = this.settings;
    if (live && typeof value !== 'symbol') return tagged(LIVE_REFERENCE, live.idOf(value as object));
    if (!convert) {
      const { msg, code } = notSerializable(value);
      throw new Refusal(`${msg}: register a codec for it`, code).at(this.path);
    }
    this.descend();
    const node = this.value(convert(value));
    this.depth--;
    return node;
  }
}

/** Wraps each node that is referred to with its id. Which those are is known only once all is packed. */
function label(node: unknown, ids: Map<unknown, number>): unknown {
  if (typeof node !== 'object' || node === null) return node;
  for (const [key, child] of Object.entries(node)) (node as Members)[key] = label(child, ids);
  return ids.has(node) ? tagged(SHARED, [ids.get(node), node]) : node;
}
