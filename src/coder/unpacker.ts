import { type DecodeErrorCode, JSONDecodeError } from '../core/errors.js';
import { depthMessage } from '../core/options.js';
import { formatPath, type Path, shorten } from '../core/paths.js';
import { isPlainObject, isStackOverflow, type Members, setMember } from '../core/values.js';
import { placesOfValues } from '../decode/locate.js';
import type { DecodeSettings } from '../decode/options.js';
import { BUILT_INS } from './built-ins.js';
import { ClassCodec } from './classes.js';
import {
  type Codec,
  ESCAPE,
  HOLE,
  isFields,
  LIVE_REFERENCE,
  MAP,
  onlyKey,
  REFERENCE,
  SHARED,
  STACK_MESSAGE,
} from './codec.js';
import type { LiveReferences } from './live-references.js';
import type { Registry } from './registry.js';
import { type Definition, Definitions } from './shared.js';

export interface UnpackSettings {
  readonly registry: Registry;
  readonly context: unknown;
  readonly live: LiveReferences | undefined;
  /** The caller's options. Those for containers apply here, after the parser, so that they never see a tag. */
  readonly decode: DecodeSettings;
  /** Each parsed object's members as the text has them, where the options need that. */
  readonly pairs: WeakMap<object, [string, unknown][]> | undefined;
}

const isHole = (node: object): boolean =>
  !Array.isArray(node) && (node as Members)[HOLE] === null && onlyKey(node) === HOLE;

/** Turns a parsed tree in format 1 back into the value. It works in place, as the tree is its own. */
export class Unpacker {
  private readonly settings: UnpackSettings;
  /** Called only to place an error. */
  private readonly text: () => string;
  private readonly definitions: Definitions;
  /** In the tree, tags included. */
  private path: Path = [];
  private depth = 0;
  /** Whether `exact` and the hooks apply. They do not in a user's payload, which must be as its codec made it. */
  private isShaped: boolean;

  constructor(settings: UnpackSettings, tree: unknown, text: () => string) {
    const { exact, objectHook, objectPairsHook, arrayHook } = settings.decode;
    this.settings = settings;
    this.text = text;
    this.definitions = new Definitions(tree);
    this.isShaped = Boolean(exact || objectHook || objectPairsHook || arrayHook);
  }

  unpack(tree: unknown): unknown {
    try {
      return this.value(tree);
    } catch (error) {
      if (isStackOverflow(error)) this.fail(STACK_MESSAGE, 'max-depth');
      throw error;
    }
  }

  private fail(msg: string, code: DecodeErrorCode, cause?: unknown): never {
    const { path } = this;
    const text = this.text();
    const [place] = placesOfValues(text, [path]);
    throw new JSONDecodeError(`${msg} at ${formatPath(path)}`, text, place.pos, { code, path, place, cause });
  }

  /** `definition` is given the value as soon as it exists, so that its own parts can refer to it. */
  private value(node: unknown, definition?: Definition, isFrame = false): unknown {
    if (typeof node !== 'object' || node === null) return node;
    if (Array.isArray(node)) return this.elements(node, definition, isFrame);
    if (!isPlainObject(node)) return node;
    const { registry } = this.settings;
    const only = onlyKey(node);
    const marks = registry.flatTags(node);
    if (marks.length > 1) this.fail(`An object has two tags, ${marks[0]} and ${marks[1]},`, 'invalid-payload');
    if (marks.length === 1 && (only === undefined || registry.byTag.get(marks[0])?.flat))
      return this.decode(marks[0], node, true, definition);
    if (only !== undefined && registry.isTag(only)) return this.tagged(only, node[only], definition, isFrame);
    return this.members(node, definition, isFrame);
  }

  /** A frame is a container that is part of a payload's form, and so not the caller's data. */
  private child(node: unknown, key: string | number, isFrame = false): unknown {
    if (typeof node !== 'object' || node === null) return node;
    this.path.push(key);
    // References can lead deeper than the text goes.
    if (++this.depth > this.settings.decode.maxDepth * 2)
      this.fail(depthMessage(this.settings.decode.maxDepth), 'max-depth');
    const value = this.value(node, undefined, isFrame);
    this.depth--;
    this.path.pop();
    return value;
  }

  private elements(array: unknown[], definition: Definition | undefined, isFrame: boolean): unknown {
    const hook = this.isShaped && !isFrame ? this.settings.decode.arrayHook : undefined;
    const holdsPairs = isFrame && this.path[this.path.length - 1] === MAP;
    if (!hook) definition?.provide(array);
    for (let i = 0; i < array.length; i++) {
      const element = array.at(i);
      if (typeof element !== 'object' || element === null) continue;
      if (isHole(element)) delete array[i];
      else array[i] = this.child(element, i, holdsPairs);
    }
    return hook ? hook(array) : array;
  }

  private members(object: Members, definition: Definition | undefined, isFrame: boolean): unknown {
    if (this.isShaped && !isFrame) return this.shapedMembers(object, definition);
    definition?.provide(object);
    for (const key in object) {
      const member = object[key];
      // The key is the object's own, so this cannot reach a prototype.
      if (typeof member === 'object' && member !== null && Object.hasOwn(object, key))
        object[key] = this.child(member, key);
    }
    return object;
  }

  private shapedMembers(object: Members, definition: Definition | undefined): unknown {
    const { exact, objectHook, objectPairsHook } = this.settings.decode;
    const target = exact ? new Map<string, unknown>() : object;
    if (!objectHook && !objectPairsHook) definition?.provide(target);
    const pairs = (this.settings.pairs?.get(object) ?? Object.entries(object)).map(
      ([key, member]): [string, unknown] => [key, this.child(member, key)],
    );
    if (objectPairsHook) return objectPairsHook(pairs);
    for (const [key, value] of pairs) target instanceof Map ? target.set(key, value) : setMember(target, key, value);
    return objectHook ? objectHook(target) : target;
  }

  private tagged(tag: string, payload: unknown, definition: Definition | undefined, isFrame: boolean): unknown {
    if (tag === REFERENCE) return this.resolve(this.definitions.find(payload), 'A reference leads nowhere');
    if (tag === SHARED)
      return this.resolve(this.definitions.at(payload), `${SHARED} needs an id of its own and a value`);
    if (tag === LIVE_REFERENCE) {
      const found =
        this.settings.live?.find(payload) ??
        'The live reference is from another coder or process, or liveReferences is off';
      return typeof found === 'string' ? this.fail(found, 'invalid-reference') : found;
    }
    if (tag !== ESCAPE) return this.decode(tag, payload, false, definition);
    if (!isFields(payload)) this.fail(`${ESCAPE} needs an object`, 'invalid-payload');
    this.path.push(tag);
    const value = this.members(payload, definition, isFrame);
    this.path.pop();
    return value;
  }

  /** The payload of the flat form. */
  private fields(tag: string, { [tag]: _, ...fields }: Members): unknown {
    return this.members(fields, undefined, true);
  }

  /** A small text could have our codecs copy one large shared value over and over, so theirs cannot be shared. */
  private payload(tag: string, node: unknown): unknown {
    if (typeof node !== 'object') return node;
    const only = Array.isArray(node) || !isFields(node) ? undefined : onlyKey(node);
    if (only === REFERENCE || only === SHARED) {
      const own = this.settings.registry.byTag.get(tag);
      if (!own || (own instanceof ClassCodec && own.copiesFields && !own.decode))
        this.fail(`The payload of ${shorten(tag)} cannot be a shared value`, 'invalid-payload');
    }
    return this.child(node, tag, true);
  }

  /** A definition is decoded when it is first needed, so the order of keys in the text does not matter. */
  private resolve(definition: Definition | undefined, problem: string): unknown {
    if (!definition) this.fail(problem, 'invalid-reference');
    if (definition.hasValue) return definition.value;
    if (definition.isStarted)
      this.fail('A cycle passes through a value that cannot be rebuilt in one', 'invalid-reference');
    definition.isStarted = true;
    const { path } = this;
    this.path = definition.path();
    definition.provide(this.value(definition.node, definition));
    this.path = path;
    return definition.value;
  }

  private decode(tag: string, node: unknown, isFlat: boolean, definition: Definition | undefined): unknown {
    const own = this.settings.registry.byTag.get(tag);
    const codec = own ?? BUILT_INS.get(tag) ?? this.fail(`Unknown tag ${shorten(tag)}`, 'unsupported');
    if (!codec.decode && !codec.create) this.fail(`Codec ${tag} cannot decode`, 'unsupported');
    const context = own ? this.settings.context : this.settings.decode;
    const empty = codec.create?.(context);
    if (codec.create) definition?.provide(empty);

    const { isShaped } = this;
    if (own) this.isShaped = false;
    const payload = isFlat ? this.fields(tag, node as Members) : this.payload(tag, node);
    this.isShaped = isShaped;
    return this.run(codec, empty, payload, context);
  }

  private run(codec: Codec, empty: unknown, payload: unknown, context: unknown): unknown {
    try {
      if (codec.decode) return codec.decode(payload, context);
      codec.fill?.(empty, payload, context);
      return empty;
    } catch (cause) {
      if (isStackOverflow(cause)) throw cause;
      const reason = shorten(cause instanceof Error ? cause.message : String(cause));
      return this.fail(`Invalid ${codec.tag} (${reason})`, 'invalid-payload', cause);
    }
  }
}
