import type { Path } from '../core/paths.js';
import { compareCodePoints } from '../core/strings.js';
import { type Members, setMember } from '../core/values.js';
import { hasIterator } from '../encode/members.js';
import { depthRefusal, notSerializable, Refusal, unplaced } from '../encode/refusals.js';
import { builtInFor, format2BuiltInFor } from './codecs/built-ins.js';
import { ClassCodec } from './codecs/classes.js';
import type { Codec } from './codecs/codec.js';
import { ErrorData } from './error-data.js';
import { Frame } from './frame.js';
import { Holes, markHoles } from './holes.js';
import { Identities, NO_OBJECT } from './identities.js';
import type { LiveReferences } from './live-references.js';
import type { Registry } from './registry.js';
import { pathTooDeep, TABLE_DEPTH, toTable } from './table.js';
import {
  type Container,
  ESCAPE,
  isFields,
  isObject,
  isOwn,
  isPlainData,
  LIVE_REFERENCE,
  MAP,
  onlyKey,
  REFERENCE,
  SHARED,
  TABLE,
  tagged,
} from './tags.js';

export interface PackSettings {
  readonly registry: Registry;
  readonly context: unknown;
  readonly live: LiveReferences | undefined;
  readonly default: ((value: unknown) => unknown) | undefined;
  readonly maxDepth: number;
  readonly sortKeys: boolean;
  /** Whether the tree is for the engine's `JSON.stringify`, which drops the sign of -0. */
  readonly isForStringify: boolean;
}

/** A getter that returns a new object each time would otherwise recurse until memory runs out. */
const MAX_LEVELS = 2 ** 21;

/** The same for codecs and `default`. That mistake is easy to make, so it must be found within a small heap. */
const MAX_CONVERSIONS = 2 ** 18;

/** The most levels of text that one frame gives: `{"__Shared__": [1, {"Tag": {"__Escape__": {`. */
const TEXT_LEVELS_PER_FRAME = 5;

const enum Kind {
  Elements,
  /** The array of a Map's entries. */
  Pairs,
  Members,
  /** A tagged object, whose one child is what a user's codec returned. */
  Payload,
  /** The place of a value, where what `default` returned for it is packed in turn. */
  Replacement,
}

class PackFrame extends Frame<Kind> {
  /** How many more elements the original array has before the current child, because of runs of holes. */
  skipped = 0;
  /** The object that the node represents, if it has an identity, and its number. */
  object: unknown = undefined;
  number = NO_OBJECT;
  /** The earliest unfinished object that the children lead back to. */
  reached = NO_OBJECT;
}

/** An object of the tree, and where it is. */
type Placed = [members: Members, holder: Container, key: string | number];

/**
 * Turns any value into a tree of plain JSON data. Each container is copied and put in the tree at once, and those
 * of its children that are not yet JSON are then replaced. It keeps its own stack, so a value may be of any depth.
 */
export class Packer {
  private readonly registry: Registry;
  private readonly identities = new Identities();
  /** Those up to `depth` are open. The first is a sentinel above the root. */
  private readonly frames = [new PackFrame()];
  private depth = 0;
  /** How many of the open frames hold what a codec or `default` returned. */
  private conversions = 0;
  /** The keys that the open frames have yet to pack, up to `keyCount`. */
  private readonly keys: (string | number)[] = [];
  private keyCount = 0;
  /** Objects that may need the escape, and payloads that may take the flat form. That is decided at the end. */
  private readonly lookalikes: Placed[] = [];
  private readonly flats: Placed[] = [];
  private errorData: ErrorData | undefined = undefined;

  constructor(private readonly settings: PackSettings) {
    this.registry = settings.registry;
  }

  pack(value: unknown): unknown {
    const root: Container = { tree: value };
    try {
      this.place(value, root, 'tree');
      while (this.depth > 0) this.advance(this.frames[this.depth]);
    } catch (error) {
      const refusal = error instanceof Refusal ? error : unplaced.get(error as object);
      throw refusal ? refusal.at(this.path()) : error;
    }
    const mayBeTooDeep = this.frames.length * TEXT_LEVELS_PER_FRAME > this.settings.maxDepth;
    // For a long chain, the frames take as much memory as the tree.
    this.frames.length = 0;
    this.escapeLookalikes();
    this.identities.label();
    this.flatten();
    return mayBeTooDeep ? this.withinMaxDepth(root.tree) : root.tree;
  }

  /** The path of the current child in the caller's value, so without tags. */
  private path(): Path {
    return this.frames.slice(1, this.depth + 1).flatMap(({ kind, key, skipped }) => {
      if (kind === Kind.Payload || kind === Kind.Replacement) return [];
      return typeof key === 'number' ? key + skipped : key;
    });
  }

  /** Whether a value goes into the tree as it is. */
  private isFinal(value: unknown): boolean {
    return this.isScalar(value) && !this.registry.testsPrimitives;
  }

  private isScalar(value: unknown): boolean {
    if (typeof value === 'number')
      return Number.isFinite(value) && !(this.settings.isForStringify && Object.is(value, -0));
    return typeof value === 'string' || typeof value === 'boolean' || value === null;
  }

  /** Packs the children of the top frame, until one of them opens a frame or there are none left. */
  private advance(frame: PackFrame): void {
    const { depth } = this;
    const { kind, node } = frame;
    while (frame.next < frame.end) {
      if (kind === Kind.Elements || kind === Kind.Pairs) {
        const index = frame.next++;
        // `at`, because an indexed read here makes V8 box every element of an array of doubles.
        const element = (node as unknown as unknown[]).at(index);
        frame.key = index;
        if (kind === Kind.Pairs) this.elements(element as unknown[]);
        else if (element instanceof Holes) this.placeHoles(element, frame);
        else if (!this.isFinal(element)) this.place(element, node, index);
      } else {
        const key = this.keys[frame.next++];
        frame.key = key;
        this.place(node[key], node, key, kind === Kind.Payload ? frame.codec : undefined);
      }
      if (this.depth !== depth) return;
    }
    this.close(frame);
  }

  private placeHoles(holes: Holes, frame: PackFrame): void {
    frame.node[frame.key] = holes.node();
    frame.skipped += holes.count - 1;
  }

  private open(kind: Kind, node: object, next: number, end: number, keyBase = this.keyCount): PackFrame {
    if (this.depth >= MAX_LEVELS) this.checkForEnd(this.depth, 'a getter');
    if (++this.depth === this.frames.length) this.frames.push(new PackFrame());
    const frame = this.frames[this.depth];
    frame.start(kind, node, next, end, keyBase);
    frame.skipped = 0;
    frame.number = NO_OBJECT;
    frame.reached = NO_OBJECT;
    return frame;
  }

  private checkForEnd(levels: number, suspect: string): void {
    if (levels < this.settings.maxDepth) return;
    const advice = `does ${suspect} make new objects without end? If not, raise maxDepth`;
    throw new Refusal(`Nesting is deeper than ${levels} levels (${advice})`, 'max-depth');
  }

  private close(frame: PackFrame): void {
    const { kind, number, codec } = frame;
    let { reached } = frame;
    const outer = this.frames[--this.depth];
    if (kind === Kind.Payload || kind === Kind.Replacement) this.conversions--;
    // `{"Tag": true}` would be read as the flat form of an empty object.
    if (kind === Kind.Payload && codec?.flat && frame.node[codec.tag] === true)
      throw new Refusal(`Flat codec ${codec.tag} cannot have the payload true`, 'not-serializable');
    if (number !== NO_OBJECT) {
      // `decode` would be handed a payload that is not complete yet.
      if (reached !== NO_OBJECT && (kind === Kind.Replacement || (codec && !codec.create))) {
        const culprit = codec ? `codec ${codec.tag} has no create and fill, so it` : 'default';
        throw new Refusal(`Circular reference detected, and ${culprit} cannot rebuild one`, 'circular');
      }
      // The result of `default` does not have the object's identity, so `default` is called again the next time.
      if (kind === Kind.Replacement) this.identities.forget(frame.object);
      reached = this.identities.finish(number, reached);
    }
    outer.reached = Math.min(outer.reached, reached);
    this.keyCount = frame.keyBase;
  }

  /** Puts the node for a value at `holder[key]`. `owner` is the codec whose payload the value is. */
  private place(value: unknown, holder: Container, key: string | number, owner?: Codec): void {
    const { identities } = this;
    if (!isObject(value) && typeof value !== 'function') {
      this.convert(value, holder, key, owner);
      return;
    }
    const { next } = identities;
    const number = identities.meet(value, holder, key);
    if (number !== next) {
      const frame = this.frames[this.depth];
      frame.reached = Math.min(frame.reached, identities.reachedFrom(number));
      holder[key] = tagged(REFERENCE, identities.idOf(number));
      return;
    }
    const frame = this.convert(value, holder, key, owner);
    if (!frame) return;
    frame.object = value;
    frame.number = number;
    identities.start(number);
  }

  /** `place` for a value that has not been seen before. Returns the frame that it has opened, if any. */
  private convert(value: unknown, holder: Container, key: string | number, owner?: Codec): PackFrame | undefined {
    // The payload of a class or a flat codec is not offered to other codecs, which would keep only the fields they know.
    const holdsFields = owner && (owner.flat || owner instanceof ClassCodec) && isFields(value);
    const own = holdsFields ? undefined : this.registry.encoderFor(value, owner);
    if (own) return this.withCodec(value, own, holder, key);
    if (isPlainData(value) && (Array.isArray(value) || holdsFields || !hasIterator(value)))
      return this.container(copyOf(value), holder, key, owner);
    if (this.isScalar(value)) return undefined;
    const builtIn = this.builtInFor(value);
    return builtIn ? this.withBuiltIn(value, builtIn, holder, key) : this.withoutCodec(value, holder, key);
  }

  /** Puts an array or object in the tree. It must be a new one, since it is packed in place. */
  private container(
    node: unknown[] | Members,
    holder: Container,
    key: string | number,
    owner?: Codec,
  ): PackFrame | undefined {
    holder[key] = node;
    if (Array.isArray(node)) return this.elements(node);
    // An instance may have an iterator among its fields, and the encoder would then take its copy for an iterable.
    if (this.settings.isForStringify || (owner && hasIterator(node)))
      for (const symbol of Object.getOwnPropertySymbols(node)) Reflect.deleteProperty(node, symbol);
    if (owner?.flat) this.flats.push([node, holder, key]);
    // `default` may turn any member into the `true` that marks the flat form.
    if (this.settings.default || this.registry.looksTagged(node)) this.lookalikes.push([node, holder, key]);
    return this.members(node);
  }

  private elements(array: unknown[]): PackFrame | undefined {
    let first = 0;
    while (first < array.length && this.isFinal(array.at(first))) first++;
    return first === array.length ? undefined : this.open(Kind.Elements, array, first, array.length);
  }

  private pairs(pairs: unknown[][]): PackFrame | undefined {
    let first = 0;
    while (first < pairs.length && this.isFinal(pairs[first][0]) && this.isFinal(pairs[first][1])) first++;
    return first === pairs.length ? undefined : this.open(Kind.Pairs, pairs, first, pairs.length);
  }

  private members(object: Members): PackFrame | undefined {
    const { keys, keyCount: first } = this;
    for (const key in object) if (isOwn(object, key) && !this.isFinal(object[key])) keys[this.keyCount++] = key;
    if (first === this.keyCount) return undefined;
    if (this.settings.sortKeys) {
      // In the order of the text, so that a definition comes before its references.
      const sorted = (keys.slice(first, this.keyCount) as string[]).sort(compareCodePoints);
      for (const [i, key] of sorted.entries()) keys[first + i] = key;
    }
    return this.open(Kind.Members, object, first, this.keyCount, first);
  }

  /** Opens a frame for what a codec or `default` has returned, which is at `holder[key]`. */
  private converted(kind: Kind, holder: Container, key: string | number): PackFrame {
    if (this.conversions >= MAX_CONVERSIONS) this.checkForEnd(this.conversions, 'a codec or default');
    this.conversions++;
    const first = this.keyCount;
    this.keys[this.keyCount++] = key;
    return this.open(kind, holder, first, this.keyCount, first);
  }

  private payloadOf(value: unknown, codec: Codec, context: unknown): unknown {
    const payload = codec.encode?.(value, context);
    if (codec.copiesError) {
      this.errorData ??= new ErrorData(this.registry);
      this.errorData.addTo(payload as Members, value as object);
    }
    return payload;
  }

  private withCodec(value: unknown, codec: Codec, holder: Container, key: string | number): PackFrame | undefined {
    const payload = this.payloadOf(value, codec, this.settings.context);
    const node = tagged(codec.tag, payload);
    holder[key] = node;
    let frame: PackFrame | undefined;
    if (codec instanceof ClassCodec && codec.copiesFields)
      frame = this.container(payload as Members, node, codec.tag, codec);
    // A codec may return the value itself. That has been seen already, but must not become a reference to itself.
    else if (payload === value && isPlainData(payload)) frame = this.container(copyOf(payload), node, codec.tag, codec);
    else frame = this.converted(Kind.Payload, node, codec.tag);
    if (frame) frame.codec = codec;
    return frame;
  }

  /**
   * `default`, live references and a user's tag take precedence over format 2's types, so old output stays the same.
   */
  private builtInFor(value: unknown): Codec | undefined {
    const { live, default: convert } = this.settings;
    const codec = builtInFor(value);
    const newer = (codec ? value instanceof Error : !live && !convert) ? format2BuiltInFor(value) : undefined;
    return newer && !this.registry.byTag.has(newer.tag) ? newer : codec;
  }

  /** The payload of a built-in codec has a fixed form, so only the values in it are offered to other codecs. */
  private withBuiltIn(value: unknown, codec: Codec, holder: Container, key: string | number): PackFrame | undefined {
    const payload = this.payloadOf(value, codec, undefined);
    const node = tagged(codec.tag, payload);
    holder[key] = node;
    if (!isObject(payload)) return undefined;
    const frame =
      codec.tag === MAP ? this.pairs(payload as unknown[][]) : this.container(payload as Members, node, codec.tag);
    if (frame) frame.codec = codec;
    return frame;
  }

  private withoutCodec(value: unknown, holder: Container, key: string | number): PackFrame | undefined {
    const { live, default: convert } = this.settings;
    if (live && typeof value !== 'symbol') {
      // The live id already says that it is the same object.
      this.identities.forget(value);
      holder[key] = tagged(LIVE_REFERENCE, live.idOf(value as object));
      return undefined;
    }
    if (!convert) {
      const { msg, code } = notSerializable(value);
      throw new Refusal(`${msg}: register a codec for it`, code);
    }
    holder[key] = convert(value);
    return this.converted(Kind.Replacement, holder, key);
  }

  private escapeLookalikes(): void {
    for (const [members, holder, key] of this.lookalikes) {
      if (this.registry.looksTagged(members)) holder[key] = tagged(ESCAPE, members);
    }
  }

  /** Turns `{"Tag": {…}}` into `{"Tag": true, …}`, unless the payload is shared or the result would be ambiguous. */
  private flatten(): void {
    for (const [members, node, tag] of this.flats) {
      if (node[tag] !== members && onlyKey(node[tag] as Members) === SHARED) continue;
      if (Object.hasOwn(members, tag) || this.registry.flatTagOf(members) !== undefined) {
        node[tag] = tagged(ESCAPE, members);
      } else {
        node[tag] = true;
        for (const key of Object.keys(members)) setMember(node, key, members[key]);
      }
    }
  }

  /** The tree as it is, in format 1, unless that is too deep. */
  private withinMaxDepth(tree: unknown): unknown {
    const { maxDepth } = this.settings;
    const path = pathTooDeep(tree, maxDepth);
    if (!path) return tree;
    const refusal = depthRefusal(maxDepth);
    if (maxDepth < TABLE_DEPTH) throw refusal.at(path);
    if (this.registry.byTag.has(TABLE))
      throw new Refusal(`${refusal.msg}, and a table needs the tag ${TABLE}: rename that codec`, refusal.code).at(path);
    return toTable(tree, this.identities.nodes(), this.identities.lastId);
  }
}

const copyOf = (data: unknown[] | Members): unknown[] | Members =>
  Array.isArray(data) ? markHoles(data) : { ...data };
