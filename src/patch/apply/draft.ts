// A value that is being patched. An array or object is copied when it is first changed, so the original never is.
import { shorten } from '../../core/paths.js';
import { didYouMean } from '../../core/suggest.js';
import {
  copyObject,
  deleteMember,
  isObject,
  type JSONObject,
  keysOf,
  kindOf,
  memberOf,
  putMember,
} from '../objects.js';
import { pointerStep } from '../operations.js';
import { BLOCK_LENGTH, BlockList } from './block-list.js';

type Elements = unknown[] | BlockList;
type Container = Elements | JSONObject;

/** A pointer leads nowhere. The message says where it stops. */
export class NotFound extends Error {}

const isElements = (value: unknown): value is Elements => Array.isArray(value) || value instanceof BlockList;

const childOf = (container: Container, key: string | number): unknown =>
  isElements(container) ? container.at(key as number) : memberOf(container, key as string);

function putChild(container: Container, key: string | number, value: unknown): void {
  if (Array.isArray(container)) container[key as number] = value;
  else if (container instanceof BlockList) container.splice(key as number, 1, value);
  else putMember(container, key as string, value);
}

/**
 * The key or index that `keys[depth]` stands for in `container`.
 * @param mayBeNew Whether it may be a new key, or the end of an array.
 */
function resolve(container: unknown, keys: string[], depth: number, mayBeNew: boolean): string | number {
  const key = keys[depth];
  const notFound = (cause: string): NotFound =>
    new NotFound(`${shorten(keys.slice(0, depth).map(pointerStep).join('')) || 'the root'} ${cause}`);
  if (isObject(container)) {
    if (mayBeNew || memberOf(container, key) !== undefined) return key;
    throw notFound(`has no member "${shorten(key)}"${didYouMean(key, keysOf(container))}`);
  }
  if (!isElements(container)) throw notFound(`is ${kindOf(container)}, not an array or object`);
  if (!/^(?:0|[1-9]\d*|-)$/.test(key)) throw notFound(`is an array, and "${shorten(key)}" is not an index`);
  const index = key === '-' ? container.length : Number(key);
  if (index < container.length + (mayBeNew ? 1 : 0)) return index;
  throw notFound(key === '-' ? 'is an array, and "-" is past its end' : `has a length of ${container.length}`);
}

export class Draft {
  /** The copies. Each is in just one place, and may be changed there. */
  private readonly owned = new Set<unknown>();

  constructor(
    private root: unknown,
    /** Is given each copy, and what it was made from. */
    private readonly origins?: Map<unknown, unknown>,
  ) {}

  /** The value at `keys`, which later changes leave alone. */
  get(keys: string[]): unknown {
    let [parent, key, value]: [Container | undefined, string | number, unknown] = [undefined, 0, this.root];
    for (let depth = 0; depth < keys.length; depth++) {
      key = resolve(value, keys, depth, false);
      parent = value as Container;
      value = childOf(parent, key);
    }
    const released = this.release(value);
    if (!parent) this.root = released;
    else if (value instanceof BlockList) putChild(parent, key, released);
    return released;
  }

  add(keys: string[], value: unknown): void {
    if (keys.length === 0) {
      this.root = value;
      return;
    }
    const [parent, key] = this.open(keys, true);
    if (isElements(parent)) parent.splice(key as number, 0, value);
    else putChild(parent, key, value);
  }

  replace(keys: string[], value: unknown): void {
    if (keys.length === 0) this.root = value;
    else putChild(...this.open(keys, false), value);
  }

  /** Returns the value, which is only good for one `add`. `keys` is not empty. */
  remove(keys: string[]): unknown {
    const [parent, key] = this.open(keys, false);
    const value = childOf(parent, key);
    if (isElements(parent)) parent.splice(key as number, 1);
    else deleteMember(parent, key as string);
    return value;
  }

  /** The parent of the place that `keys` lead to, ready to be changed, and the key in it. */
  private open(keys: string[], mayBeNew: boolean): [Container, string | number] {
    this.root = this.own(this.root);
    let parent = this.root as Container;
    for (let depth = 0; depth < keys.length - 1; depth++) {
      const key = resolve(parent, keys, depth, false);
      const child = childOf(parent, key);
      const copy = this.own(child);
      if (!Object.is(copy, child)) putChild(parent, key, copy);
      parent = copy as Container;
    }
    return [parent, resolve(parent, keys, keys.length - 1, mayBeNew)];
  }

  private own(value: unknown): unknown {
    if (this.owned.has(value) || !(Array.isArray(value) || isObject(value))) return value;
    const copy = isObject(value) ? copyObject(value) : value.length > BLOCK_LENGTH ? new BlockList(value) : [...value];
    this.owned.add(copy);
    this.origins?.set(copy, this.origins.get(value) ?? value);
    return copy;
  }

  /** Gives up the copies in `value`, and makes an array of each block list. */
  private release(value: unknown): unknown {
    const waiting: (unknown[] | JSONObject)[] = [];
    const settle = (part: unknown): unknown => {
      if (!this.owned.delete(part)) return part;
      const settled = part instanceof BlockList ? part.toArray() : (part as JSONObject);
      this.origins?.set(settled, this.origins.get(part));
      waiting.push(settled);
      return settled;
    };
    const result = settle(value);
    for (let container = waiting.pop(); container; container = waiting.pop()) {
      for (const key of Array.isArray(container) ? container.keys() : keysOf(container)) {
        const child = childOf(container, key);
        if (this.owned.has(child)) putChild(container, key, settle(child));
      }
    }
    return result;
  }
}
