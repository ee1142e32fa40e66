// Turns the new value into a tree of JSON values, in which each array and object links to its old node.
import { JSONEncodeError, withPath } from '../../core/errors.js';
import { exactFloat, Float, RawNumber, spellFloat } from '../../core/numbers.js';
import type { Path } from '../../core/paths.js';
import { type Recursion, trampoline } from '../../core/tree/trampoline.js';
import { hasToJSON, isMap, isPlainObject, isRawJSON, type Members, valuesOf } from '../../core/values.js';
import { parseText } from '../../decode/engine.js';
import { decodeSettings } from '../../decode/options.js';
import { Ancestors } from '../../encode/ancestors.js';
import { encodeText } from '../../encode/engine.js';
import type { EncodeSettings } from '../../encode/options.js';
import { circular, depthRefusal } from '../../encode/refusals.js';
import { NONE, type Node, type Nodes, ROOT, WORDS_PER_VALUE } from '../parse/nodes.js';

export type Scalar = null | boolean | number | bigint | string | Float | RawNumber;
export type NewNode = Scalar | NewContainer;

/** An array or object of the new value. */
export class NewContainer {
  /** Whether it was a `Map`, whose order of keys overrules that of the text. */
  isOrdered = false;
  /** Undefined if nothing in it has changed, so that the text of `original` will do. */
  contents: Contents | undefined = undefined;
  /** The array, object or `Map` that `contents` were read from. */
  source: object | undefined = undefined;
  /** Whether other places have the same new value, and share `contents`, which then must not change. */
  isShared = false;

  constructor(
    readonly isArray: boolean,
    /** The old array or object whose text it reuses, or NONE. A copy gets one only when it is matched. */
    public original: Node,
  ) {}

  /** Gives it contents of its own, one level deep. */
  unshare(): void {
    const { keys, children, matches } = this.contents as Contents;
    const copy = (child: NewContainer): NewContainer =>
      Object.assign(new NewContainer(child.isArray, NONE), child, { isShared: true });
    const copies = children.map((child) => (child instanceof NewContainer ? copy(child) : child));
    this.contents = { keys, children: copies, matches };
    this.isShared = false;
  }
}

export interface Contents {
  /** Empty for an array. */
  keys: string[];
  children: NewNode[];
  /** For each child, the old member whose comments and spelling it takes over, or NONE if it is new. */
  matches: Node[];
}

/** The new node for an old value that has not changed. */
export const unchanged = (nodes: Nodes, node: Node): NewNode =>
  nodes.isContainer(node) ? new NewContainer(nodes.isArray(node), node) : (nodes.values[node] as Scalar);

const EMPTY: never[] = [];

const isUnfilled = (newNode: NewNode | undefined): newNode is NewContainer =>
  newNode instanceof NewContainer && newNode.source !== undefined;

const isScalar = (value: unknown): value is Scalar =>
  typeof value === 'object'
    ? value === null || value instanceof Float || value instanceof RawNumber
    : typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean' || typeof value === 'bigint';

function isContainer(value: unknown): value is object {
  if (typeof value !== 'object' || value === null || hasToJSON(value)) return false;
  if (Array.isArray(value)) return true;
  if (isPlainObject(value)) return !isRawJSON(value);
  return isMap(value) && [...value.keys()].every((key) => typeof key === 'string');
}

/**
 * The writer's text for the part of the new value at `path`. The path of an error is made to start at the root.
 * @param wrappers How many levels the caller has put around that part, which are left out of the path.
 */
export function encodePart(value: unknown, settings: EncodeSettings, path: Path, wrappers = 0): string {
  try {
    return encodeText(value, settings);
  } catch (error) {
    if (!(error instanceof JSONEncodeError)) throw error;
    throw withPath(error, [...path, ...error.path.slice(wrappers)]);
  }
}

function floatAsWritten(text: string): Scalar {
  const value = Number(text);
  return text === spellFloat(value) ? exactFloat(value) : new RawNumber(text);
}

/** Reads the writer's text back without loss. */
const READ_BACK = /* @__PURE__ */ decodeSettings({
  exact: true,
  parseFloat: floatAsWritten,
  maxDepth: Infinity,
  maxIntDigits: 0,
});

/** What is known of how the new value came from the old. */
export interface Lineage {
  /** Whether it may hold arrays and objects that were read. A whole new value does not. */
  readonly isShared: boolean;
  /** From `findMutations`, if they may have been changed. */
  readonly mutated?: Uint8Array;
  /** For a changed copy, the array or object that was read. */
  readonly copied?: ReadonlyMap<unknown, unknown>;
  /** Turns a scalar of the change's own kind into one that `dumps` takes. */
  readonly convert?: (value: unknown) => unknown;
}

/** How many new arrays and objects are remembered, to notice one that is put in many places. */
const MAX_RECENT = 256;

export class NewTreeBuilder {
  /** Those without any old part: the depth at which each was met, and from the second time on its contents. */
  private readonly recent = new Map<unknown, { depth: number; contents?: Contents }>();
  private oldParts = 0;
  private readonly ancestors = new Ancestors(true);
  private readonly path: Path = [];
  private origins: Map<unknown, Node> | undefined;

  constructor(
    private readonly nodes: Nodes,
    private readonly settings: EncodeSettings,
    private readonly lineage: Lineage,
  ) {}

  build(value: unknown): NewNode {
    const root = this.nodeFor(value, ROOT, false, false) as NewNode;
    if (isUnfilled(root)) trampoline(this.fill(root, root.source !== value));
    return root;
  }

  /**
   * The node for a value, without its contents. Undefined for a member to leave out.
   * @param likely The node that it was read from if nothing has moved, which saves a search.
   * @param isCopy Whether it is a part of what `convert` gave, which has a Map for every object.
   */
  private nodeFor(part: unknown, likely: Node, isMember: boolean, isCopy: boolean): NewNode | undefined {
    const { mutated, copied, convert } = this.lineage;
    const resolved = this.nodes.resolve(part);
    const given = convert && Object.is(resolved, part) ? convert(part) : resolved;
    const isData = isScalar(given) || isContainer(given);
    const value = isData ? given : this.convert(given, isMember);
    if (value === undefined || isScalar(value)) return value;
    const read = copied?.get(value) ?? value;
    const original = this.nodes.values[likely] === read ? likely : this.originOf(read);
    const container = new NewContainer(Array.isArray(value), original);
    if (original !== NONE) this.oldParts++;
    if (original === NONE || read !== value || mutated?.[original]) container.source = value as object;
    container.isOrdered = isData && !isCopy && isMap(value);
    return container;
  }

  /** There may be millions of containers, so each array here has just its length: `push` leaves room for 16 more. */
  private *fill(container: NewContainer, isCopy: boolean): Recursion {
    const { nodes, path, ancestors, recent, oldParts } = this;
    const earlier = recent.get(container.source);
    container.isShared = earlier?.depth === path.length;
    container.contents = container.isShared ? earlier?.contents : undefined;
    if (container.contents) return;
    if (!ancestors.enter(container.source)) throw circular().at(path);
    if (path.length >= this.settings.maxDepth) throw depthRefusal(this.settings.maxDepth).at(path);
    const [keys, values] = entriesOf(container.source as object);
    nodes.heap.reserve(WORDS_PER_VALUE * values.length);
    const children = new Array<NewNode | undefined>(values.length);
    const stop = container.original === NONE ? NONE : nodes.next(container.original);
    let likely = container.original + 1;
    for (let i = 0; i < values.length; i++) {
      path.push(container.isArray ? i : keys[i]);
      const child = this.nodeFor(values[i], likely, !container.isArray, isCopy);
      children[i] = child;
      nodes.heap.reserve(WORDS_PER_VALUE);
      if (isUnfilled(child)) yield this.fill(child, isCopy || child.source !== values[i]);
      if (likely < stop) likely = nodes.next(likely);
      path.pop();
    }
    const isWhole = !children.includes(undefined);
    const kept = (isWhole ? children : children.filter((child) => child !== undefined)) as NewNode[];
    container.contents = {
      keys: isWhole ? keys : keys.filter((_, i) => children[i] !== undefined),
      children: kept,
      matches: kept.map(() => NONE),
    };
    ancestors.leave();
    if (container.original !== NONE || this.oldParts > oldParts) return;
    if (recent.size === MAX_RECENT) recent.clear();
    recent.set(container.source, { depth: path.length, contents: container.isShared ? container.contents : undefined });
  }

  /**
   * Writes a value that is not plain data, as `dumps` would, and reads it back.
   * Undefined for a member that is left out.
   */
  private convert(value: unknown, isMember: boolean): unknown {
    const text = encodePart(isMember ? { value } : value, this.settings, this.path, isMember ? 1 : 0);
    const read = parseText(text, READ_BACK);
    return isMember ? (read as Map<string, unknown>).get('value') : read;
  }

  /** The node that an array or object was read from, or NONE. */
  private originOf(value: unknown): Node {
    const { nodes } = this;
    if (!this.lineage.isShared) return NONE;
    if (!this.origins) {
      nodes.heap.reserve(2 * nodes.values.length);
      this.origins = new Map();
      for (let node = 0; node < nodes.values.length; node++) {
        if (nodes.isContainer(node)) this.origins.set(nodes.values[node], node);
      }
    }
    return this.origins.get(value) ?? NONE;
  }
}

function entriesOf(container: object): [keys: string[], values: unknown[]] {
  if (Array.isArray(container)) return [EMPTY, container];
  if (isMap(container)) return [[...container.keys()] as string[], [...container.values()]];
  const keys = Object.keys(container);
  return [keys, valuesOf(container as Members, keys)];
}
