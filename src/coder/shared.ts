import type { Path } from '../core/paths.js';
import { isPlainObject, type Members } from '../core/values.js';
import { pathOf, type Trail } from '../stream/selector.js';
import { ESCAPE, SHARED } from './codec.js';

/** A value that has an id: `{"__Shared__": [id, node]}`. */
export class Definition {
  readonly node: unknown;
  /** The array that holds the id and the node. */
  readonly payload: unknown[];
  private readonly trail: Trail;
  isStarted = false;
  hasValue = false;
  value: unknown = undefined;

  constructor(payload: unknown[], trail: Trail) {
    this.node = payload[1];
    this.payload = payload;
    this.trail = trail;
  }

  path(): Path {
    return [...pathOf(this.trail), 1];
  }

  provide(value: unknown): void {
    this.hasValue = true;
    this.value = value;
  }
}

/** A `parseInt` hook may have turned an id into a string, a bigint or a wrapper. */
const idOf = (id: unknown): string | undefined =>
  id == null || (typeof id === 'object' && (Array.isArray(id) || isPlainObject(id))) ? undefined : String(id);

/** The definitions of one document. */
export class Definitions {
  private readonly byId = new Map<string | undefined, Definition>();

  /** Searches before anything is decoded in place. */
  constructor(tree: unknown) {
    const pending: [node: unknown, trail: Trail | undefined, isEscaped: boolean][] = [[tree, undefined, false]];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [node, parent, isEscaped] = next;
      if (typeof node !== 'object' || node === null || !(Array.isArray(node) || isPlainObject(node))) continue;
      const keys: Path = Array.isArray(node) ? [...node.keys()] : Object.keys(node);
      const tag = keys.length === 1 && !isEscaped ? keys[0] : undefined;
      for (const key of keys) {
        const child = (node as Members)[key];
        if (typeof child === 'object') pending.push([child, { parent, key }, tag === ESCAPE]);
      }
      const payload = (node as Members)[SHARED];
      const id = tag === SHARED && Array.isArray(payload) && payload.length === 2 ? idOf(payload[0]) : undefined;
      if (id !== undefined) this.byId.set(id, new Definition(payload as unknown[], { parent, key: SHARED }));
    }
  }

  find(id: unknown): Definition | undefined {
    return this.byId.get(idOf(id));
  }

  /** The definition that this very payload makes. Undefined if it is malformed, or another has its id. */
  at(payload: unknown): Definition | undefined {
    const definition = Array.isArray(payload) ? this.find(payload[0]) : undefined;
    return definition?.payload === payload ? definition : undefined;
  }
}
