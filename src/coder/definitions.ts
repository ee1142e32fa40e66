// The shared values of a document that is being read, by the ids that its references use.
import type { PathLink } from '../stream/path-link.js';
import { type Container, ESCAPE, integerText, isObject, isPlainData, onlyKey, SHARED } from './tags.js';

/** A value that has an id: `{"__Shared__": [id, node]}`. */
export class Definition {
  isStarted = false;
  hasValue = false;
  value: unknown = undefined;

  constructor(
    /** The array that holds the id and the node. */
    readonly payload: unknown[],
    /** The path of the tagged object, if `search` found it. Otherwise it is decoded in place. */
    readonly path: PathLink | undefined,
  ) {}

  setValue(value: unknown): void {
    this.hasValue = true;
    this.value = value;
  }
}

/** One key for an id, whatever type a `parseInt` hook has given it. */
function keyFor(id: unknown): string | number | undefined {
  if (typeof id === 'number') return id;
  const text = integerText(id);
  return text === String(Number(text)) ? Number(text) : text;
}

/** The definitions of one document. */
export class Definitions {
  private readonly byId = new Map<string | number | undefined, Definition>();

  find(id: unknown): Definition | undefined {
    return this.byId.get(keyFor(id));
  }

  /** The definition that the payload of a `__Shared__` makes. Undefined if it is malformed, or another has its id. */
  add(payload: unknown, path?: PathLink): Definition | undefined {
    const key = Array.isArray(payload) && payload.length === 2 ? keyFor(payload[0]) : undefined;
    if (key === undefined) return undefined;
    const known = this.byId.get(key);
    if (known) return known.payload === payload ? known : undefined;
    const definition = new Definition(payload as unknown[], path);
    this.byId.set(key, definition);
    return definition;
  }

  /** Adds all the definitions in a part of the tree that has not been decoded. */
  search(part: unknown, path: PathLink): void {
    const pending: [node: unknown, path: PathLink, isEscaped: boolean][] = [[part, path, false]];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [node, parent, isEscaped] = next;
      if (!isPlainData(node)) continue;
      const tag = isEscaped ? undefined : onlyKey(node);
      if (tag === SHARED) this.add((node as Container)[SHARED], parent);
      for (const key of Array.isArray(node) ? node.keys() : Object.keys(node)) {
        const child = (node as Container)[key];
        if (isObject(child)) pending.push([child, { parent, key }, tag === ESCAPE]);
      }
    }
  }
}
