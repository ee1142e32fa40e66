// Builds a value that is handed out while it grows. A container that has been handed out is copied before it changes,
// and so are those around it. All others are shared between snapshots.
import { type Members, setMember } from '../core/values.js';

export type Container = unknown[] | Members | Map<string, unknown>;
export type Key = string | number;

/** A container that is still open. */
interface Level {
  container: Container;
  /** Its own key in the container around it. */
  readonly key: Key;
  /** The keys so far, if it is a plain object. */
  readonly keys: string[];
  /** How many snapshots had been taken when `container` was made. */
  generation: number;
}

/** From about this many keys an object is a hash table, and spreading it sorts them anew, which takes five times as long. */
const MANY_KEYS = 128;

function copyOf({ container, keys }: Level): Container {
  if (Array.isArray(container)) return container.slice();
  if (container instanceof Map) return new Map(container);
  if (keys.length < MANY_KEYS) return { ...container };
  // Without a prototype, it is a hash table from the start, and `__proto__` is a key like any other.
  const copy: Members = Object.create(null);
  for (const key of keys) copy[key] = container[key];
  return Object.setPrototypeOf(copy, Object.prototype);
}

function assign({ container, keys }: Level, key: Key, value: unknown): void {
  if (Array.isArray(container)) container[key as number] = value;
  else if (container instanceof Map) container.set(key as string, value);
  else {
    if (!Object.hasOwn(container, key)) keys.push(key as string);
    setMember(container, key as string, value);
  }
}

export class SnapshotBuilder {
  /** Whether the value differs from the last snapshot. */
  hasChanged = false;
  private root: unknown;
  private readonly levels: Level[] = [];
  private generation = 0;

  /** Whether the root has begun, and no container is open. */
  get isClosed(): boolean {
    return this.root !== undefined && this.levels.length === 0;
  }

  /** The value so far, which will never change. */
  snapshot(): unknown {
    this.generation++;
    this.hasChanged = false;
    return this.root;
  }

  /** Sets a member of the innermost open container or, if there is none, the root. */
  set(key: Key, value: unknown): void {
    this.hasChanged = true;
    let member = value;
    for (let depth = this.levels.length - 1; depth >= 0; depth--) {
      const level = this.levels[depth];
      const isShared = level.generation < this.generation;
      if (isShared) level.container = copyOf(level);
      assign(level, this.levels[depth + 1]?.key ?? key, member);
      if (!isShared) return;
      level.generation = this.generation;
      member = level.container;
    }
    this.root = member;
  }

  open(key: Key, container: Container): void {
    this.set(key, container);
    this.levels.push({ container, key, keys: [], generation: this.generation });
  }

  close(): void {
    this.levels.pop();
  }
}
