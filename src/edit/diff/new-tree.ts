// Turns the new value into a tree of JSON values, in which each array and object links to its old node.
import { JSONEncodeError, printable } from '../../core/errors.js';
import { exactFloat, Float, RawNumber, spellFloat } from '../../core/numbers.js';
import { formatPath, type Path } from '../../core/paths.js';
import { hasToJSON, isMap, isPlainObject, isRawJSON, type Members, valuesOf } from '../../core/values.js';
import { parseText } from '../../decode/engine.js';
import { decodeSettings } from '../../decode/options.js';
import { Ancestors } from '../../encode/ancestors.js';
import { encodeText } from '../../encode/engine.js';
import type { EncodeSettings } from '../../encode/options.js';
import { circular, depthRefusal } from '../../encode/refusals.js';
import { NONE, type Node, type Nodes, ROOT } from '../parse/nodes.js';
import { type Recursion, trampoline } from '../trampoline.js';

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

  constructor(
    readonly isArray: boolean,
    /** The old array or object whose text it reuses, or NONE. A copy gets one only when it is matched. */
    public original: Node,
  ) {}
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
    const msg = error.message.slice(0, -printable(` at ${formatPath(error.path)}`).length);
    throw new JSONEncodeError(msg, error.code, [...path, ...error.path.slice(wrappers)]);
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

export class NewTreeBuilder {
  private readonly ancestors = new Ancestors(true);
  private readonly path: Path = [];
  private origins: Map<unknown, Node> | undefined;

  constructor(
    private readonly nodes: Nodes,
    /** From `findMutations`. Undefined if the change is a whole new value, which holds no object that was read. */
    private readonly mutated: Uint8Array | undefined,
    private readonly settings: EncodeSettings,
  ) {}

  build(value: unknown): NewNode {
    const newNodes: NewNode[] = [];
    const filling = this.add(newNodes, value, ROOT, false, false);
    if (filling) trampoline(filling);
    return newNodes[0];
  }

  /**
   * Adds the node for a value to `newNodes`, unless it is a member to leave out. Returns the work of filling it in.
   * @param likely The node that it was read from if nothing has moved, which saves a search.
   */
  private add(
    newNodes: NewNode[],
    given: unknown,
    likely: Node,
    isMember: boolean,
    isCopy: boolean,
  ): Recursion | undefined {
    const isData = isScalar(given) || isContainer(given);
    const value = isData ? given : this.convert(given, isMember);
    if (value === undefined) return undefined;
    if (isScalar(value)) return void newNodes.push(value);
    const original = this.nodes.values[likely] === value ? likely : this.originOf(value);
    const container = new NewContainer(Array.isArray(value), original);
    newNodes.push(container);
    return original === NONE || this.mutated?.[original]
      ? this.fill(container, value as object, isCopy || !isData)
      : undefined;
  }

  /** `isCopy` says that `value` comes from `convert`, which makes a Map of every object, so its order means nothing. */
  private *fill(container: NewContainer, value: object, isCopy: boolean): Recursion {
    const { nodes, path, ancestors } = this;
    if (!ancestors.enter(value)) throw circular().at(path);
    if (path.length >= this.settings.maxDepth) throw depthRefusal(this.settings.maxDepth).at(path);
    const [keys, values] = entriesOf(value);
    const contents: Contents = { keys: [], children: [], matches: [] };
    container.contents = contents;
    container.source = value;
    container.isOrdered = !isCopy && isMap(value);
    const stop = container.original === NONE ? NONE : nodes.next(container.original);
    let likely = container.original + 1;
    for (let i = 0; i < values.length; i++) {
      path.push(keys ? keys[i] : i);
      const filling = this.add(contents.children, values[i], likely, !container.isArray, isCopy);
      if (filling) yield filling;
      if (keys && contents.keys.length < contents.children.length) contents.keys.push(keys[i]);
      if (likely < stop) likely = nodes.next(likely);
      path.pop();
    }
    ancestors.leave();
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
    if (!this.mutated) return NONE;
    if (!this.origins) {
      this.origins = new Map();
      for (let node = 0; node < nodes.values.length; node++) {
        if (nodes.isContainer(node)) this.origins.set(nodes.values[node], node);
      }
    }
    return this.origins.get(value) ?? NONE;
  }
}

function entriesOf(container: object): [keys: string[] | undefined, values: unknown[]] {
  if (Array.isArray(container)) return [undefined, container];
  if (isMap(container)) return [[...container.keys()] as string[], [...container.values()]];
  const keys = Object.keys(container);
  return [keys, valuesOf(container as Members, keys)];
}
