import type { DecodeErrorCode } from '../core/errors.js';
import { shorten } from '../core/paths.js';
import { isPlainObject, type Members, setMember } from '../core/values.js';
import type { DecodeSettings } from '../decode/options.js';
import { type PathLink, pathOf } from '../stream/path-link.js';
import { BUILT_INS, isBuiltIn } from './codecs/built-ins.js';
import { ClassCodec } from './codecs/classes.js';
import type { Codec } from './codecs/codec.js';
import { type Definition, Definitions } from './definitions.js';
import { Frame } from './frame.js';
import { holesFor, isHoleNode, restoreHoles } from './holes.js';
import type { LiveReferences } from './live-references.js';
import type { Registry } from './registry.js';
import {
  ESCAPE,
  HOLE,
  isFields,
  isObject,
  isOwn,
  LIVE_REFERENCE,
  MAP,
  onlyKey,
  REFERENCE,
  SHARED,
  TABLE,
} from './tags.js';
import { faultAtNode } from './trees.js';

export interface UnpackSettings {
  readonly registry: Registry;
  readonly context: unknown;
  readonly live: LiveReferences | undefined;
  /** The caller's options. Those for containers apply here, after the parser, so that they never see a tag. */
  readonly decode: DecodeSettings;
  /** Each parsed object's members as the text has them, where the options need that. */
  readonly pairs: WeakMap<object, [string, unknown][]> | undefined;
}

/** Returned instead of a value for which a frame has been opened. The value is ready when that frame closes. */
const PENDING = Symbol();

const enum Kind {
  Elements,
  /** The array of a Map's entries. */
  Pairs,
  Members,
  /** The values of an object to which `exact` or a hook applies. Their keys are in `names`. */
  HookedMembers,
  /** A tagged object, whose one child is the payload. */
  Payload,
  /** The `[id, node]` of a `__Shared__`. */
  Definition,
}

const NO_NAMES: readonly string[] = [];

class UnpackFrame extends Frame<Kind> {
  /** The tag between the node and its parent in the text, if any. */
  wrapper: string | undefined = undefined;
  /** Whether `exact` and the hooks apply to the data inside. A user's payload must be as its codec made it. */
  hooksApply = false;
  /** Whether the node is a payload, or an entry of a Map: its form is fixed, so no hook may change it. */
  isFixed = false;
  hasHoles = false;
  names = NO_NAMES;
  definition: Definition | undefined = undefined;
  /** What the codec's `create` made, or the container that `HookedMembers` fills. */
  target: unknown = undefined;
}

/**
 * Turns a parsed tree back into the value, in place. It keeps its own stack, since references can lead to any
 * depth. A definition is decoded when it is first needed, so neither the order of keys nor a table changes the result.
 */
export class Unpacker {
  private readonly registry: Registry;
  private readonly definitions = new Definitions();
  private hasSearched = false;
  /** Those up to `depth` are open. The first is a sentinel above the root. */
  private readonly frames = [new UnpackFrame()];
  private depth = 0;
  /** The keys that the open frames have yet to decode, up to `keyCount`. */
  private readonly keys: string[] = [];
  private keyCount = 0;

  constructor(
    private readonly settings: UnpackSettings,
    /** Called only to locate an error. */
    private readonly text: () => string,
  ) {
    const { exact, objectHook, objectPairsHook, arrayHook } = settings.decode;
    this.registry = settings.registry;
    this.frames[0].hooksApply = Boolean(exact || objectHook || objectPairsHook || arrayHook);
  }

  unpack(tree: unknown): unknown {
    let value = isObject(tree) ? this.enter(tree, false, undefined) : tree;
    while (this.depth > 0) {
      const frame = this.frames[this.depth];
      if (value !== PENDING) frame.node[frame.key] = value;
      value = this.advance(frame);
    }
    return value;
  }

  /** Decodes the children of the top frame, until one of them opens a frame or there are none left. */
  private advance(frame: UnpackFrame): unknown {
    const { kind, node } = frame;
    const childIsFixed = kind === Kind.Payload || kind === Kind.Pairs;
    const definition = kind === Kind.Definition ? frame.definition : undefined;
    while (frame.next < frame.end) {
      const key = this.keyAt(frame, frame.next++);
      // `at`, because an indexed read here makes V8 box every element of an array of doubles.
      const child = typeof key === 'number' ? (node as unknown as unknown[]).at(key) : node[key];
      if (!isObject(child)) continue;
      frame.key = key;
      const isHole = (kind === Kind.Elements || kind === Kind.Pairs) && isHoleNode(child);
      const value = isHole ? this.holes(child[HOLE], frame) : this.enter(child, childIsFixed, definition);
      if (value === PENDING) return PENDING;
      if (value !== child) node[key] = value;
    }
    this.depth--;
    this.keyCount = frame.keyBase;
    return this.result(frame);
  }

  private keyAt({ kind }: UnpackFrame, index: number): string | number {
    return kind === Kind.Members || kind === Kind.Payload ? this.keys[index] : index;
  }

  private open(kind: Kind, node: object, next: number, end: number, keyBase = this.keyCount): UnpackFrame {
    const { hooksApply } = this.frames[this.depth];
    if (++this.depth === this.frames.length) this.frames.push(new UnpackFrame());
    const frame = this.frames[this.depth];
    frame.start(kind, node, next, end, keyBase);
    frame.wrapper = undefined;
    frame.hooksApply = hooksApply;
    frame.hasHoles = false;
    return frame;
  }

  /** The value of a frame that has just closed. */
  private result(frame: UnpackFrame): unknown {
    const { kind, node, codec } = frame;
    if (codec) return this.run(codec, frame.target, kind === Kind.Payload ? node[codec.tag] : node);
    if (kind === Kind.Members) return node;
    if (kind === Kind.HookedMembers) return this.hookedObject(frame);
    if (kind === Kind.Definition) {
      frame.definition?.setValue(node[1]);
      return node[1];
    }
    const array = node as unknown as unknown[];
    if (frame.hasHoles && !restoreHoles(array)) this.fail('An array has too many holes', 'invalid-payload');
    const hook = frame.hooksApply && !frame.isFixed ? this.settings.decode.arrayHook : undefined;
    return hook ? hook(array) : array;
  }

  /** A node's value, or PENDING. `definition` is given the value as soon as it exists, so that its parts can refer to it. */
  private enter(node: object, isFixed: boolean, definition: Definition | undefined): unknown {
    if (Array.isArray(node)) return this.elements(node, isFixed, definition);
    if (!isPlainObject(node)) return node;
    const { registry } = this;
    const only = onlyKey(node);
    const flatTag = only === undefined || node[only] === true ? registry.flatTagOf(node) : undefined;
    if (flatTag !== undefined && (only === undefined || registry.byTag.get(flatTag)?.flat))
      return this.flat(flatTag, node, definition);
    if (only !== undefined && registry.isTag(only)) return this.tagged(only, node, isFixed, definition);
    return this.members(node, isFixed, definition);
  }

  private elements(array: unknown[], isFixed: boolean, definition: Definition | undefined): unknown {
    const outer = this.frames[this.depth];
    const isHooked = outer.hooksApply && !isFixed && this.settings.decode.arrayHook;
    let first = 0;
    while (first < array.length && !isObject(array.at(first))) first++;
    if (!isHooked) {
      if (first === array.length) return array;
      definition?.setValue(array);
    }
    const holdsPairs = outer.kind === Kind.Payload && outer.key === MAP;
    this.open(holdsPairs ? Kind.Pairs : Kind.Elements, array, first, array.length).isFixed = isFixed;
    return PENDING;
  }

  private holes(payload: unknown, frame: UnpackFrame): unknown {
    frame.hasHoles = true;
    return holesFor(payload) ?? this.fail(`${HOLE} needs null or a count`, 'invalid-payload');
  }

  private members(object: Members, isFixed: boolean, definition: Definition | undefined): unknown {
    if (this.frames[this.depth].hooksApply && !isFixed) return this.hookedMembers(object, definition);
    const first = this.keyCount;
    for (const key in object) if (isOwn(object, key) && isObject(object[key])) this.keys[this.keyCount++] = key;
    if (first === this.keyCount) return object;
    definition?.setValue(object);
    this.open(Kind.Members, object, first, this.keyCount, first);
    return PENDING;
  }

  private hookedMembers(object: Members, definition: Definition | undefined): unknown {
    const { exact, objectHook, objectPairsHook } = this.settings.decode;
    const pairs = this.settings.pairs?.get(object) ?? Object.entries(object);
    const values = pairs.map(([, value]) => value);
    const frame = this.open(Kind.HookedMembers, values, 0, values.length);
    frame.names = pairs.map(([name]) => name);
    frame.target = exact ? new Map() : object;
    if (!objectHook && !objectPairsHook) definition?.setValue(frame.target);
    return PENDING;
  }

  private hookedObject({ names, node: values, target }: UnpackFrame): unknown {
    const { objectHook, objectPairsHook } = this.settings.decode;
    if (objectPairsHook) return objectPairsHook(names.map((name, i) => [name, values[i]]));
    for (const [i, name] of names.entries()) {
      if (target instanceof Map) target.set(name, values[i]);
      else setMember(target as Members, name, values[i]);
    }
    return objectHook ? objectHook(target as Members) : target;
  }

  private tagged(tag: string, node: Members, isFixed: boolean, definition: Definition | undefined): unknown {
    const payload = node[tag];
    if (tag === REFERENCE) return this.resolve(this.find(payload), 'A reference leads nowhere');
    if (tag === SHARED)
      return this.resolve(this.definitions.add(payload), `${SHARED} needs an id of its own and a value`);
    if (tag === LIVE_REFERENCE) {
      const found =
        this.settings.live?.find(payload) ??
        'The live reference is from another coder or process, or liveReferences is off';
      return typeof found === 'string' ? this.fail(found, 'invalid-reference') : found;
    }
    if (tag !== ESCAPE) return this.wrapped(tag, node, payload, definition);
    if (!isFields(payload)) this.fail(`${ESCAPE} needs an object`, 'invalid-payload');
    const value = this.members(payload, isFixed, definition);
    if (value === PENDING) this.frames[this.depth].wrapper = ESCAPE;
    return value;
  }

  /** Most definitions come before their references. At the first unknown id, the rest of the tree is searched, once. */
  private find(id: unknown): Definition | undefined {
    const known = this.definitions.find(id);
    if (known || this.hasSearched) return known;
    this.hasSearched = true;
    let outer: PathLink | undefined;
    for (const frame of this.frames.slice(1, this.depth + 1)) {
      for (let i = frame.next; i < frame.end; i++) {
        const key = this.keyAt(frame, i);
        if (isObject(frame.node[key])) this.definitions.search(frame.node[key], pathTo(frame, key, outer));
      }
      outer = pathTo(frame, frame.key, outer);
    }
    return this.definitions.find(id);
  }

  private resolve(definition: Definition | undefined, problem: string): unknown {
    if (!definition) this.fail(problem, 'invalid-reference');
    if (definition.hasValue) return definition.value;
    if (definition.isStarted)
      this.fail('A cycle passes through a value that cannot be rebuilt in one', 'invalid-reference');
    definition.isStarted = true;
    const frame = this.open(Kind.Definition, definition.payload, 1, 2);
    frame.wrapper = SHARED;
    frame.definition = definition;
    return PENDING;
  }

  private wrapped(tag: string, node: Members, payload: unknown, definition: Definition | undefined): unknown {
    const codec = this.codecFor(tag);
    const target = this.create(codec, payload, definition);
    if (!isObject(payload)) return this.run(codec, target, payload);
    const only = onlyKey(payload);
    // A small text could otherwise have one large shared value copied many times.
    if ((only === REFERENCE || only === SHARED) && this.copiesPayload(codec))
      this.fail(`The payload of ${shorten(tag)} cannot be a shared value`, 'invalid-payload');
    const first = this.keyCount;
    this.keys[this.keyCount++] = tag;
    return this.awaitPayload(this.open(Kind.Payload, node, first, this.keyCount, first), codec, target);
  }

  private flat(tag: string, node: Members, definition: Definition | undefined): unknown {
    const { [tag]: _, ...fields } = node;
    const other = this.registry.flatTagOf(fields);
    if (other !== undefined) this.fail(`An object has two tags, ${tag} and ${other},`, 'invalid-payload');
    const codec = this.codecFor(tag);
    const target = this.create(codec, fields, definition);
    if (this.members(fields, true, undefined) !== PENDING) return this.run(codec, target, fields);
    return this.awaitPayload(this.frames[this.depth], codec, target);
  }

  private awaitPayload(frame: UnpackFrame, codec: Codec, target: unknown): unknown {
    frame.codec = codec;
    frame.target = target;
    frame.hooksApply &&= isBuiltIn(codec);
    return PENDING;
  }

  /** The user's codec takes precedence, so a tag that later becomes built in keeps the user's meaning. */
  private codecFor(tag: string): Codec {
    const codec = this.registry.byTag.get(tag) ?? BUILT_INS.get(tag);
    if (!codec) this.fail(`Unknown tag ${shorten(tag)}`, 'unsupported');
    if (!codec.decode && !codec.create) this.fail(`Codec ${tag} cannot decode`, 'unsupported');
    if (tag === TABLE && this.depth > 0 && isBuiltIn(codec))
      this.fail(`${TABLE} must be the whole document`, 'invalid-payload');
    return codec;
  }

  private copiesPayload(codec: Codec): boolean {
    return codec instanceof ClassCodec ? codec.copiesFields && !codec.decode : isBuiltIn(codec);
  }

  private create(codec: Codec, payload: unknown, definition: Definition | undefined): unknown {
    if (!codec.create) return undefined;
    const target = codec.create(isBuiltIn(codec) ? payload : this.settings.context);
    definition?.setValue(target);
    return target;
  }

  private run(codec: Codec, target: unknown, payload: unknown): unknown {
    const context = isBuiltIn(codec) ? this.settings.decode : this.settings.context;
    try {
      if (codec.decode) return codec.decode(payload, context);
      codec.fill?.(target, payload, context);
      return target;
    } catch (cause) {
      const reason = shorten(String(cause instanceof Error ? cause.message : cause));
      return this.fail(`Invalid ${codec.tag} (${reason})`, 'invalid-payload', cause);
    }
  }

  /** Refuses the node that is being decoded. */
  private fail(msg: string, code: DecodeErrorCode, cause?: unknown): never {
    const open = this.frames.slice(1, this.depth + 1);
    const path = open.reduce((outer: PathLink | undefined, frame) => pathTo(frame, frame.key, outer), undefined);
    throw faultAtNode(this.text(), pathOf(path), msg, code, cause);
  }
}

/** Where a frame's child is in the text. `opened` is where the frame was opened, which for a definition may be a reference. */
function pathTo(frame: UnpackFrame, key: string | number, opened: PathLink | undefined): PathLink {
  const outer = (frame.kind === Kind.Definition && frame.definition?.path) || opened;
  const parent = frame.wrapper ? { parent: outer, key: frame.wrapper } : outer;
  return { parent, key: frame.kind === Kind.HookedMembers ? frame.names[key as number] : key };
}
