import type { Path } from '../core/paths.js';
import { isPlainObject, isStackOverflow, type Members, setMember } from '../core/values.js';
import { notSerializable, Refusal, tooDeep, unplaced } from '../encode/refusals.js';
import { builtInFor } from './built-ins.js';
import { type Codec, ESCAPE, HOLE, LIVE_REFERENCE, REFERENCE, SHARED } from './codec.js';
import { isFields } from './error-codec.js';
import type { LiveReferences } from './live-references.js';
import type { Registry } from './registry.js';

export interface PackSettings {
  readonly registry: Registry;
  readonly context: unknown;
  readonly maxDepth: number;
  readonly live: LiveReferences | undefined;
  readonly default: ((value: unknown) => unknown) | undefined;
}

/** An object that has been met. */
interface Visit {
  /** Earlier visits have lower numbers. */
  readonly order: number;
  isOpen: boolean;
  /** The earliest unfinished object that it leads back to, if it is in a cycle. */
  reaches: Visit | undefined;
  packed: unknown;
  /** Zero until it is met again. */
  id: number;
}

function tagged(tag: string, payload: unknown): Members {
  const object: Members = {};
  setMember(object, tag, payload);
  return object;
}

/** A subclass of Array is not plain data: it would come back as its base. */
const isPlainArray = (value: unknown): value is unknown[] =>
  Array.isArray(value) && Array.isArray(Object.getPrototypeOf(value));

/** Turns any value into a tree of plain JSON data, in format 1. */
export class Packer {
  private readonly settings: PackSettings;
  private readonly path: Path = [];
  private depth = 0;
  private count = 0;
  private readonly visits = new Map<unknown, Visit>();
  private readonly shared: Visit[] = [];
  /** The earliest unfinished object that the present one has led back to. */
  private reached: Visit | undefined = undefined;

  constructor(settings: PackSettings) {
    this.settings = settings;
  }

  pack(value: unknown): unknown {
    try {
      const tree = this.value(value);
      return this.shared.length === 0 ? tree : label(tree, new Map(this.shared.map(({ packed, id }) => [packed, id])));
    } catch (error) {
      const refusal = isStackOverflow(error)
        ? new Refusal('Nesting is deeper than a Coder can follow, whatever maxDepth allows', 'max-depth')
        : unplaced.get(error as object);
      throw refusal ? refusal.at(this.path) : error;
    }
  }

  /** `owner` is the codec whose payload this is. */
  private value(value: unknown, owner?: Codec): unknown {
    if (value === null || (typeof value !== 'object' && typeof value !== 'function')) {
      const codec = this.settings.registry.encoderFor(value, owner);
      const isPlain =
        typeof value === 'string' || typeof value === 'boolean' || value === null || Number.isFinite(value);
      return !codec && isPlain ? value : this.encode(value, codec ?? builtInFor(value), !codec);
    }
    const earlier = this.visits.get(value);
    if (earlier) return this.reference(earlier);

    const visit: Visit = { order: this.count++, isOpen: true, reaches: undefined, packed: undefined, id: 0 };
    this.visits.set(value, visit);
    const outer = this.reached;
    this.reached = undefined;
    const codec = this.settings.registry.encoderFor(value, owner);
    const isPlain = !codec && (isPlainArray(value) || (typeof value === 'object' && isPlainObject(value)));
    const used = isPlain ? undefined : (codec ?? builtInFor(value));
    visit.packed = isPlain ? this.plain(value) : this.encode(value, used, !codec);
    visit.isOpen = false;
    this.leave(visit, outer, isPlain || used?.create !== undefined, used);
    return visit.packed;
  }

  /** A codec with only `decode` would be handed a payload that is not complete yet, so it may be in no cycle. */
  private leave(visit: Visit, outer: Visit | undefined, allowsCycle: boolean, codec: Codec | undefined): void {
    const { reached } = this;
    if (reached && !allowsCycle) {
      const culprit = codec ? `codec ${codec.tag} has no create and fill, so it` : 'default';
      throw new Refusal(`Circular reference detected, and ${culprit} cannot rebuild one`, 'circular').at(this.path);
    }
    visit.reaches = reached === visit ? undefined : reached;
    this.reached = outer;
    this.reach(visit.reaches);
  }

  private reach(visit: Visit | undefined): void {
    if (visit && (!this.reached || visit.order < this.reached.order)) this.reached = visit;
  }

  private reference(visit: Visit): unknown {
    let open: Visit | undefined = visit;
    while (open && !open.isOpen) open = open.reaches;
    this.reach(open);
    visit.id ||= this.shared.push(visit);
    return { [REFERENCE]: visit.id };
  }

  private descend(): void {
    if (++this.depth > this.settings.maxDepth) throw tooDeep(this.settings.maxDepth).at(this.path);
  }

  private plain(value: object): unknown {
    if (Array.isArray(value)) return this.elements(value);
    const { registry } = this.settings;
    const keys = Object.keys(value);
    const members = this.members(value as Members, keys);
    const looksTagged = (keys.length === 1 && registry.isTag(keys[0])) || registry.flatTags(members, keys).length > 0;
    return looksTagged ? { [ESCAPE]: members } : members;
  }

  private elements(array: unknown[]): unknown[] {
    const { path } = this;
    const packed: unknown[] = [];
    this.descend();
    for (let i = 0; i < array.length; i++) {
      const element = array.at(i);
      path.push(i);
      packed.push(element === undefined && !(i in array) ? { [HOLE]: null } : this.value(element));
      path.pop();
    }
    this.depth--;
    return packed;
  }

  private members(object: Members, keys: string[]): Members {
    const { path } = this;
    const packed: Members = {};
    this.descend();
    for (const key of keys) {
      path.push(key);
      setMember(packed, key, this.value(object[key]));
      path.pop();
    }
    this.depth--;
    return packed;
  }

  private encode(value: unknown, codec: Codec | undefined, isBuiltIn: boolean): unknown {
    this.descend();
    const packed = codec ? this.withCodec(value, codec, isBuiltIn) : this.withoutCodec(value);
    this.depth--;
    return packed;
  }

  private withCodec(value: unknown, codec: Codec, isBuiltIn: boolean): unknown {
    const { registry, context } = this.settings;
    const payload = codec.encode?.(value, context);
    // The payloads of built-in codecs have a fixed form, which no other codec may change.
    if (isBuiltIn && typeof payload !== 'object') return { [codec.tag]: payload };
    if (isBuiltIn && codec.tag === '__Map__') return { __Map__: this.pairs(payload as unknown[][]) };
    const isBare = (isBuiltIn || payload === value) && (isPlainArray(payload) || isFields(payload));
    if (!codec.flat || !isFields(payload) || (this.visits.has(payload) && !isBare)) {
      const packed = isBare ? this.plain(payload) : isBuiltIn ? null : this.value(payload, codec);
      // For a flat codec, `{"Tag": true}` means an empty payload.
      if (codec.flat && packed === true)
        throw new Refusal(`Flat codec ${codec.tag} cannot have the payload true`, 'not-serializable').at(this.path);
      return tagged(codec.tag, packed);
    }
    const keys = Object.keys(payload);
    const members = this.members(payload, keys);
    const isAmbiguous = keys.includes(codec.tag) || registry.flatTags(members, keys).length > 0;
    return isAmbiguous ? tagged(codec.tag, { [ESCAPE]: members }) : { ...tagged(codec.tag, true), ...members };
  }

  private pairs(pairs: unknown[][]): unknown[] {
    return pairs.map((pair, i) => {
      this.path.push(i);
      const packed = this.elements(pair);
      this.path.pop();
      return packed;
    });
  }

  private withoutCodec(value: unknown): unknown {
    const { live, default: convert } = this.settings;
    if (live && typeof value !== 'symbol') {
      // Its id says that it is the same object.
      this.visits.delete(value);
      return { [LIVE_REFERENCE]: live.idOf(value as object) };
    }
    if (!convert) {
      const { msg, code } = notSerializable(value);
      throw new Refusal(`${msg}: register a codec for it`, code).at(this.path);
    }
    const packed = this.value(convert(value));
    // What `default` returns is only a stand-in, with no identity to keep.
    this.visits.delete(value);
    return packed;
  }
}

/** Wraps each node that is referred to with its id. Which those are is known only once all is packed. */
function label(node: unknown, ids: Map<unknown, number>): unknown {
  if (typeof node !== 'object' || node === null) return node;
  for (const [key, child] of Object.entries(node)) (node as Members)[key] = label(child, ids);
  return ids.has(node) ? { [SHARED]: [ids.get(node), node] } : node;
}
